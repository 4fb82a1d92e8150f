# Does nothing, to show what an idle interpreter costs.
