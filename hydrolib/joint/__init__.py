"""Peak and volume together: joint return periods, isolines, design events and hydrographs."""

from hydrolib.joint.model import Isoline, JointModel
from hydrolib.joint.uniform_moments import UniformMomentsFit, fit_uniform_moments, rank_combinations

__all__ = ["Isoline", "JointModel", "UniformMomentsFit", "fit_uniform_moments", "rank_combinations"]
