"""How few boat days an assessment can bear (Plagányi et al. 2022, revision, 5.1)."""
