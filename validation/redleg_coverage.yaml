# The calculation of the example jbg_redleg, with these settings added.
title: Coverage of the Redleg assessment's intervals
self_test: { replicates: 200 }
