from .statistics import mase as mase
