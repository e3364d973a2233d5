# For POST_DETAIL_PLACE_TCL.

source [file dirname [info script]]/optimize.tcl
slackline_flow::optimize_stage place

# The stage has reported its metrics before this hook.
report_metrics 3 "detailed place" true false
