"""Loads, resistances and deterioration of girder bridges."""

from relcore.bridges.corrosion import CorrodingGirder, Corrosion, year_reached
from relcore.bridges.losses import IndirectLoss, indirect_loss
from relcore.bridges.sections import ISection, prestressed_moment
from relcore.bridges.traffic import heaviest_truck
from relcore.bridges.vehicles import (
    KL510,
    LanePlacement,
    Vehicle,
    kl510_effect,
    lane_effect,
    multiple_presence,
    worst_lanes,
)

__all__ = [
    "KL510",
    "CorrodingGirder",
    "Corrosion",
    "ISection",
    "IndirectLoss",
    "LanePlacement",
    "Vehicle",
    "heaviest_truck",
    "indirect_loss",
    "kl510_effect",
    "lane_effect",
    "multiple_presence",
    "prestressed_moment",
    "worst_lanes",
    "year_reached",
]
