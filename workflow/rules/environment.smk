ENVIRONMENT_SHOWN = "card notes"
