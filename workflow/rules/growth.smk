GROWTH_SHOWN = "curves notes"
