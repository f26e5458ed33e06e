from .from_job import triggered_advice as triggered_advice
