from .rules import ends_early as ends_early
