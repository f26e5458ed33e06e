# Each fishery is described in config/fisheries/<name>.yaml.
fisheries:
  - jbg_redleg
  - jbg_published
