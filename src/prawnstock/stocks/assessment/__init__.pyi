from .subjects import SUBJECTS as SUBJECTS
