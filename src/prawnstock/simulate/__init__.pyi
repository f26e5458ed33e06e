from .logbook import Simulated as Simulated
from .logbook import Template as Template
from .logbook import simulate as simulate
