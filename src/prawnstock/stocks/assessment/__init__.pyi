from .models import assessment_of as assessment_of
from .models import model_of as model_of
