SURVEYS_SHOWN = "indices notes"
