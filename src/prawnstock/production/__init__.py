"""The production model's stages, from a job's tables and settings.

They are apart so that a change to the code of the advice repeats no fit.
"""
