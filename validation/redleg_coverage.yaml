# The calculation of the example jbg_redleg, with these settings added.
title: Coverage of the Redleg assessment's intervals
self_test:
  replicates: 200
  recruitment_sigma: 0.4
  stock_multiple: 1.44 # which brings the fit's q to the example's true one, the published 2.4e-4
