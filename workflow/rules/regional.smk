REGIONAL_SHOWN = "fits notes"
