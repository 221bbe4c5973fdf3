"""Peak and volume together: joint return periods, isolines, design events and hydrographs."""

from hydrolib.joint.model import Isoline, JointModel
from hydrolib.joint.stored import load_joint_model
from hydrolib.joint.uniform_moments import fit_uniform_moments, rank_combinations

__all__ = ["Isoline", "JointModel", "fit_uniform_moments", "load_joint_model", "rank_combinations"]
