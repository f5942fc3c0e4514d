"""What people call the columns of a table of variables, and the distributions in it."""

import inspect
import re
import unicodedata
from difflib import get_close_matches
from typing import Any

from relcore.variables import families

#: Each column that is read, with its other spellings.
HEADINGS = {
    "name": "variable variablename randomvariable randomvariables 변수 변수명 확률변수 이름",
    "distribution": "distributiontype dist 분포 확률분포 분포형 분포형태 분포종류 분포유형",
    "mean": "meanvalue average 평균 평균값 평균치",
    "nominal": "nominalvalue nominalvalues 공칭 공칭값 공칭치",
    "bias": "biasfactor 공칭비 편심계수 편향계수 편중계수",
    "std": "sd stdev stddev standarddeviation 표준편차",
    "cov": "cv coefficientofvariation 변동계수 변이계수",
    "variance": "분산",
    "characteristic": "characteristicvalue 특성값 특성치",
    "fractile": "",
    "lower": "lowerbound lowerlimit lowertruncation lb low min minimum minvalue minimumvalue "
    "하한 하한값 하한치 최소 최소값 최솟값 최소치",
    "upper": "upperbound upperlimit uppertruncation ub high max maximum maxvalue maximumvalue "
    "상한 상한값 상한치 최대 최대값 최댓값 최대치",
    "location": "loc locationparameter 위치모수",
    "scale": "scaleparameter 척도모수",
    "shape": "shapeparameter 형상모수",
    "log_mean": "",
    "log_std": "",
}
#: In a heading, correlation, and not corrosion or a correction.
CORRELATION = re.compile(r"corr(?!os|od|ec|es|ug)|상관")
#: Headings of what would change a model, and is not read.
UNREAD = re.compile(
    r"bounds?|limits|range|truncat.*|.*cutoff|shift|offset|skew(ness)?|kurtosis|multiplier"
    r"|(lower|upper|min|max)(bound|limit|value)?of.*|corr(el.*)?|rho|ρ|상관.*|범위|절단.*|왜도"
    r"|(depend(s|ent)|condition(al|ed))on"
)

#: Each family by its name and its other spellings. None is a constant.
_SPELLINGS = {
    families.Normal: "gaussian gauss norm n 정규 가우스",
    families.Lognormal: "ln logn lognorm logarithmicnormal shiftedlognormal 대수정규 로그정규",
    families.Gumbel: "검벨 굼벨",
    families.Frechet: "프레셰",
    families.Weibull: "와이블 와이불 웨이블",
    families.Exponential: "shiftedexponential 지수",
    families.Rayleigh: "shiftedrayleigh 레일리",
    families.Gamma: "감마",
    families.ChiSquare: "chisquared chi2 카이제곱",
    families.Uniform: "rectangular 균등 균일",
    families.Beta: "베타",
    None: "constant deterministic 상수 확정 확정값 확정론적 결정론적",
}
#: An extreme type with no side named is the one that textbooks of structures mean by it.
_EXTREMES = {
    (1, ""): families.Gumbel,
    (1, "max"): families.Gumbel,
    (1, "min"): families.GumbelMin,
    (2, ""): families.Frechet,
    (2, "max"): families.Frechet,
    (3, ""): families.Weibull,
    (3, "min"): families.Weibull,
}
_TYPES = {
    "gumbel": 1,
    "frechet": 2,
    "weibull": 3,
    "iii": 3,
    "ii": 2,
    "i": 1,
    "1": 1,
    "2": 2,
    "3": 3,
}
_SIDES = {
    "max": r"max(imum|ima)?|largest|최대[값치]?|최댓값",
    "min": r"min(imum|ima)?|smallest|최소[값치]?|최솟값",
}
_EXTREME = r"extremes?|extremal|type|ev[dt]?|극치|극값|형"
_FILLER = r"distribution|values?|for|of|분포|제"


def simplified(cell: Any) -> str:
    """The text without case, accents, spaces or punctuation."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", str(cell)).lower() if c.isalnum())
    return unicodedata.normalize("NFC", letters)  # Hangul is put together again


COLUMNS = {simplified(w): key for key, others in HEADINGS.items() for w in [key, *others.split()]}
FAMILIES: dict[str, Any] = {
    name.lower(): family
    for name, family in inspect.getmembers(families, inspect.isclass)
    if family.__module__ == families.__name__ and not name.startswith("_")
} | {word: family for family, words in _SPELLINGS.items() for word in words.split()}


def family_named(cell: Any) -> Any:
    """The family, or None for a constant. "Normal (정규)" names one twice, and so is known too."""
    parts = [name for part in re.split(r"[()\[\]/]", str(cell)) if (name := simplified(part))]
    for names in (["".join(parts)], parts):
        found = {_family(name) for name in names}
        if len(found) == 1 and KeyError not in found:
            return found.pop()
    fault = f"{str(cell)[:40]!r} is unknown" if parts else "is blank"
    cure = "Use normal, lognormal, Gumbel, constant or another family"
    if re.search(_EXTREME, "".join(parts)):
        cure = "The extreme types are I (largest or smallest), II (largest) and III (smallest)"
    elif close := get_close_matches("".join(parts), FAMILIES, n=1):
        cure = f"Did you mean {close[0]}"
    raise ValueError(f"the distribution {fault}. {cure}")


def _family(name: str) -> Any:
    """The family of this simplified name, or KeyError."""
    name = name.removesuffix("distribution").removesuffix("분포")
    if name in FAMILIES:
        return FAMILIES[name]
    sides = [side for side, words in _SIDES.items() if re.search(words, name)]
    if not sides and not re.search(_EXTREME, name):
        return KeyError
    rest = re.sub("|".join([*_SIDES.values(), _EXTREME, _FILLER]), "", name)
    words = re.findall("|".join(_TYPES), rest)
    types = {_TYPES[word] for word in words}
    if "".join(words) != rest or len(types) != 1 or len(set(words)) < len(words):
        return KeyError
    return _EXTREMES.get((types.pop(), "".join(sides)), KeyError)
