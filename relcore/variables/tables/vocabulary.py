"""What people call the columns of a table of variables, and the distributions in it."""

import inspect
import re
from difflib import get_close_matches
from typing import Any

from relcore.variables import families
from relcore.variables.tables.table import simplified

#: Each column that is read, with its other spellings. Those after a bar yield to those before it.
HEADINGS = {
    "name": "variable variablename randomvariable randomvariables | 변수 변수명 확률변수 이름 "
    "| symbol sym notation 기호 설계변수 | x | parameter basicvariable variables parameters",
    "distribution": "distributiontype dist | 분포 확률분포 분포형 분포형태 분포종류 분포유형 "
    "| distr distrtype disttype probabilitydistribution pdf family | type",
    "mean": "meanvalue average | 평균 평균값 평균치 | μ μx mu",
    "median": "| 중앙값",
    "nominal": "nominalvalue nominalvalues | 공칭 공칭값 공칭치",
    "bias": "biasfactor | 공칭비 편심계수 편향계수 편중계수",
    "std": "sd stdev stddev standarddeviation | 표준편차 | standarddev σ σx sigma",
    "cov": "cv coefficientofvariation | 변동계수 변이계수 | v vx δ coeffofvariation",
    "variance": "| 분산",
    "characteristic": "characteristicvalue | 특성값 특성치",
    "fractile": "",
    "lower": "lowerbound lowerlimit lowertruncation lb | 하한 하한값 하한치",
    "upper": "upperbound upperlimit uppertruncation ub | 상한 상한값 상한치",
    "min": "low minimum minvalue minimumvalue | 최소 최소값 최솟값 최소치",
    "max": "high maximum maxvalue maximumvalue | 최대 최대값 최댓값 최대치",
    "location": "loc locationparameter | 위치모수",
    "scale": "scaleparameter | 척도모수",
    "shape": "shapeparameter | 형상모수",
    "mode": "mostlikely | 최빈값",
    "log_mean": "| μln μlnx",
    "log_std": "| σln σlnx",
}
#: Other cells that say what a row's numbers are, each under the column that it agrees with, if any.
MEANINGS = {
    "fractile": r"(\d+(th)?)?(fractile|percentile|quantile)",
    "truncated": "truncated.*",
    "lower": "shifted",
    "": "[23](σ|sigma)|relative|percent(age)?|design(value)?|min(im(a|um))?|smallest|halfwidth"
    "|range|(thousand|million)s?|log(10|space|scale)?|ln",
}
#: In a heading, correlation, and not corrosion or a correction.
CORRELATION = re.compile(r"corr(?!os|od|ec|es|ug)|상관")
#: Headings of what would change a model, and is not read.
UNREAD = re.compile(
    r"bounds?|limits|range|truncat.*|.*cutoff|shift|offset|threshold|skew(ness)?|kurtosis|multiplier"
    r"|(lower|upper|min|max)(bound|limit|value)?of.*|corr(el.*)?|rho|ρ|상관.*|범위|절단.*|왜도"
    r"|(depend(s|ent)|condition(al|ed))on|(is)?log(space|scale)?|relative"
)

#: Each family by its name and its other spellings. None is a constant.
_SPELLINGS = {
    families.Normal: "gaussian gauss norm n 정규 가우스",
    families.Lognormal: "ln logn lognorm logarithmicnormal 대수정규 로그정규",
    families.Gumbel: "gu gum 검벨 굼벨",
    families.Frechet: "프레셰",
    families.Weibull: "w wei 와이블 와이불 웨이블",
    families.Exponential: "ex exp 지수",
    families.Rayleigh: "레일리",
    families.Gamma: "ga gam 감마",
    families.ChiSquare: "chisquared chi2 카이제곱",
    families.Uniform: "u rectangular 균등 균일",
    families.Triangular: "triangle tri 삼각 삼각형",
    families.Beta: "bet 베타",
    None: "constant deterministic det const 상수 확정 확정값 확정론적 결정론적",
}
#: With no side named, an extreme type is the one that textbooks of structures mean by it.
_TYPES = {
    "(gumbel[i1]?|[i1](gumbel)?)(max)?": families.Gumbel,
    "(gumbel[i1]?|[i1](gumbel)?)min": families.GumbelMin,
    "(frechet(ii|2)?|(ii|2)(frechet)?)(max)?": families.Frechet,
    "(weibull(iii|3)?|(iii|3)(weibull)?)(min)?": families.Weibull,
}
_SIDES = {
    "max": r"max(imum|ima)?|largest|최대[값치]?|최댓값",
    "min": r"min(imum|ima)?|smallest|최소[값치]?|최솟값",
}
_EXTREME = r"extremes?|extremal|type|ev[dt]?|극치|극값|형"
_FILLER = r"distribution|values?|for|of|분포|제"
#: Words round a family's name that say what its bounds do.
_SENSES = {"truncated": "trunc(ated)?|절단", "shifted": "shifted|(3|three)(parameter|p)"}

COLUMNS = {
    simplified(word): (key, rank)
    for key, others in HEADINGS.items()
    for rank, words in enumerate(f"{key} {others}".split("|"))
    for word in words.split()
}
FAMILIES: dict[str, Any] = {
    name.lower(): family
    for name, family in inspect.getmembers(families, inspect.isclass)
    if family.__module__ == families.__name__ and not name.startswith("_")
} | {word: family for family, words in _SPELLINGS.items() for word in words.split()}


def family_named(cell: Any) -> tuple[Any, str]:
    """The family, or None for a constant, and its sense. "Normal (정규)" names one twice."""
    sense = next((k for k, words in _SENSES.items() if re.search(words, simplified(cell))), "")
    pieces = map(simplified, re.split(r"[()\[\]/]", str(cell)))
    parts = [name for piece in pieces if (name := re.sub(_SENSES.get(sense, "$"), "", piece))]
    for names in (["".join(parts)], parts):
        found = {_family(name) for name in names}
        if len(found) == 1 and KeyError not in found:
            return found.pop(), sense
    fault = f"{str(cell)[:40]!r} is unknown" if parts else "is blank"
    cure = "Use normal, lognormal, Gumbel, constant or another family"
    if re.search(_EXTREME, "".join(parts)):
        cure = "The extreme types are I (largest or smallest), II (largest) and III (smallest)"
    elif close := get_close_matches("".join(parts), FAMILIES, n=1, cutoff=0.85):
        cure = f"Did you mean {close[0]}"
    raise ValueError(f"the distribution {fault}. {cure}")


def _family(name: str) -> Any:
    """The family of this simplified name, or KeyError."""
    name = re.sub("(distribution|분포|2p)$|(2|two)parameter", "", name)
    if name in FAMILIES:
        return FAMILIES[name]
    sides = [side for side, words in _SIDES.items() if re.search(words, name)]
    if not sides and not re.search(_EXTREME, name):
        return KeyError
    rest = re.sub("|".join([*_SIDES.values(), _EXTREME, _FILLER]), "", name)
    return next((_TYPES[k] for k in _TYPES if re.fullmatch(k, rest + "".join(sides))), KeyError)
