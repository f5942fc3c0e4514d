# A stand-in solver: reads "R S mode", logs the run, and prints R - S to four digits.
BEGIN { odd["garbage"] = "*****"; odd["nan"] = "NaN"; odd["fortran"] = "1.500D+03" }
{ print $1, $2 >> calls }
$3 == "crash" && $2 > 4 { print "singular matrix in element 7" > "/dev/stderr"; exit 1 }
$3 == "hang" { system("sleep 600") }
$3 != "silent" { print "margin = 999\nmargin =", ($3 in odd ? odd[$3] : sprintf("%.3e", $1 - $2)) }
