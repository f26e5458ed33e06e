fisheries: ["jbg_published", "small"]
