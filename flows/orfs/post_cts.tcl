# For POST_CTS_TCL.

source [file dirname [info script]]/optimize.tcl
slackline_flow::optimize_stage cts

# The stage has reported its metrics before this hook.
report_metrics 4 "cts final"
