"""Tables as engineers write them: the model of the clean table, or a question."""

import math

import pytest
from pytest import approx
from scipy import stats

import relcore as rc


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return rc.read_variables(tmp_path / "table.csv", **options).variables["x"]

    return read


@pytest.mark.parametrize(
    "text",
    [
        "variable,designation,type,mean,V\nx,braking,lognormal,80,0.1\nc,span,det,3,",
        "Basic variable,Sym.,Distr.,Dimension,Mean,standard dev\nLoad,x,LN,kN,80,8",
        "Parameter,Symbol,Distribution,μ,σ\nLoad,x,LN,80,8",
        "Symbol,Distr. type,µ_X (kN),σ_X (kN),V_X\nx,LN,80,8,0.1",
        "Variable,Distribution,Mean,COV (%)\nx,LN,80 kN,10",
        "Variable,Distribution,Mean,Std,Unit\nx,LN,80kN·m,8 kNm,kN m",
        "Variable;Distribution;Mean (N/mm²);Std\nx;LN;80,0 N/mm2;8",
        "Name,Symbol,Type,Distribution,Mean,Std\nx,σ,variable,LN,80,8",
        "Name,Distribution,Mean,Std,Spread type,Value is,Importance\nx,LN,80,8,std,mean,high",
        "Name,Distribution,Median,σ_ln\nx,LN,79.60298,0.09975135",  # sqrt(ln 1.01)
        "Name,Distribution,Mean μX,St. dev. σ,V,Note\nx,LN (2P),80 MPa,8 N/mm2,0.104,log-normal",
        "Name,Distribution,Mean,Std,Note\nx,LN,80,8,tests gave a COV of 9%\nb,det,1,,design value",
        "Name,Distribution,Median,COV\nx,LN,79.60298,0.1",  # 80 / sqrt(1.01)
    ],
)
def test_the_same_variable(read, text):
    x = read(text)
    assert (type(x), x.mean, x.std) == (rc.Lognormal, approx(80), approx(8))


def test_columns_maps_any_heading_and_overrules(read):
    columns = {"Größe": "name", "Verteilung": "distribution", "m": "mean", "Std": "cov"}
    text = "Größe,Name,Verteilung,m (kN),Std\nx,Last,normal,80,0.1"
    assert repr(read(text, columns=columns)) == "Normal(mean=80, std=8)"
    with pytest.raises(ValueError, match="pass columns="):
        read(text)
    with pytest.raises(ValueError, match="not to 'average'"):
        read(text, columns={"m": "average"})
    with pytest.raises(ValueError, match="columns names 'Mittel'"):
        read(text, columns=columns | {"Mittel": "mean"})


def lognormal(mean, std, **shift):
    spread = math.log1p((std / mean) ** 2)
    return stats.lognorm(spread**0.5, scale=mean * math.exp(-spread / 2), **shift)


@pytest.mark.parametrize(
    ("header", "row", "peer"),
    [
        ("Min,Mode,Max", "triangular,0,10,40", stats.triang(0.25, 0, 40)),
        ("Mean,Std,Min,Most likely,Max", "TRI,16.7,8.5,0,10,40", stats.triang(0.25, 0, 40)),
        ("Mean,Std,Min,Max", "truncated normal,30,10,20,60", stats.truncnorm(-1, 3, 30, 10)),
        ("Mean,Std,Lower", "Normal (truncated),30,10,20", stats.truncnorm(-1, math.inf, 30, 10)),
        ("Shape,Scale,Lower", "shifted Weibull,4,20,10", stats.weibull_min(4, 10, 20)),
        ("Shape,Scale,Min", "Weibull (3-parameter),4,20,10", stats.weibull_min(4, 10, 20)),
        ("Mean,Std,Min", "shifted lognormal,30,3,20", lognormal(10, 3, loc=20)),
        ("Mean,Min,Max", "triangular,20,0,40", stats.triang(0.5, 0, 40)),
        ("Mean,Std", "EXP,30,", stats.expon(scale=30)),
        ("Min,Max", "uniform,20,40", stats.uniform(20, 20)),
    ],
)
def test_families_and_their_ends_against_scipy(read, header, row, peer):
    assert read(f"name,distribution,{header}\nx,{row}").cdf([25, 35]) == approx(peer.cdf([25, 35]))


def test_a_truncated_lognormal_is_cut_and_not_shifted(read):
    x = read("name,distribution,mean,std,lower,upper\nx,truncated lognormal,30,6,20,40")
    low, at, high = lognormal(30, 6).cdf([20, 25, 40])
    assert x.cdf(25) == approx((at - low) / (high - low))


@pytest.mark.parametrize(
    ("header", "row", "question"),
    [
        ("mean,std,min,max", "Normal,300,30,225,372", 'what does 225 do.*"truncated Normal"'),
        ("mean,std,low", "lognormal,30,3,20", '"truncated Lognormal".*"shifted Lognormal"'),
        ("mean,std,최댓값", "gumbel,30,3,50", "what does 50 do"),
        ("mean,std,lower,upper", "lognormal,30,3,20,40", "what does 40 do"),
        ("mean,std,lower,upper", "shifted lognormal,30,3,20,40", "what does 40 do"),
        ("mean,std,lower,upper", "exponential,3,1,2,9", "what does 9 do"),
        ("shape,scale,lower", "Weibull,4,80,20", "what does 20 do"),
        ("shape,scale,lower", "gamma,4,80,20", "what does 20 do"),
        ("shape,scale,threshold", "Weibull,4,80,20", "would change the model"),
        ("mean,std,Spread type", "LN,50,0.25,cov", "does 'cov', under 'Spread type', change"),
        ("mean,std,Type", "LN,50,4,variance", "does 'variance'"),
        ("mean,cov,Value is", "LN,50,0.1,median", "does 'median'"),
        ("mean,cov,Basis", "LN,50,0.1,characteristic value", "ignore=.'Basis'"),
        ("mean,cov,Basis", "LN,50,0.1,5% fractile", "ignore=.'Basis'"),
        ("mean,std,Moments", "LN,5,0.1,of ln X", "does 'of ln X'"),
        ("mean,std,Note", "LN,5,0.1,mean and SD of ln R", "under 'Note'"),
        ("mean,std,Note", "LN,50,0.1,SD column is the COV", "under 'Note'"),
        ("mean,std,lower,Note", "LN,50,5,20,truncated", "under 'Note'"),
        ("mean,median,cov", "LN,300,200,0.1", "median is 200 but"),
        ("mean,V(X)", "normal,10,0.9", "were not read"),
        ("mean,Δ", "normal,300,1.5", "were not read"),
        ("mean,cov", "Weibull (3P),100,0.2", "it is shifted, and has no lower"),
        ("mean,std,lower", "shifted gamma,30,5,10", "lower is 10, but"),
        ("mean,std,Tail", "Gumbel,5,1,smallest", "does 'smallest'"),
        ("mean,std,Scatter in", "normal,50,1,%", "does '%'"),
        ("mean,std,Log", "LN,5,0.1,yes", "would change the model"),
        ("mean,Std (COV)", "LN,50,0.25", "were not read"),
        ("mean,std", "normal,80 kN,900 N", "different units"),
        ("mean (kN),cov", "normal,0.08 MN,0.1", "different units"),
        ("mean,std,unit", "normal,80 kN,8,MN", "different units"),
        ("mean,unit,std,unit", "normal,80,kN,8,%", "different units"),
    ],
)
def test_what_is_ambiguous_is_asked(read, header, row, question):
    with pytest.raises(ValueError, match=question):
        read(f"name,distribution,{header}\nx,{row}")


def test_the_extremes_of_some_tests_can_be_dismissed(read):
    x = read("name,distribution,mean,std,min,max\nx,Normal,300,30,225,372", ignore=["min", "max"])
    assert x.cdf(220) == approx(stats.norm.cdf(-8 / 3))
