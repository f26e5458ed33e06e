from .verdicts import figures_of as figures_of
