fisheries: ["inlet"]
