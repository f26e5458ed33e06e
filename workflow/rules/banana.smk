BANANA_SHOWN = "seasons notes"
IN_SEASON_SHOWN = "years notes"
