from .studies import validate as validate
