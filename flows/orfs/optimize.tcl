# What the two hooks of OpenROAD-flow-scripts share. SLACKLINE_OPTIONS holds more options of slackline_optimize.

source [file dirname [file dirname [info script]]]/slackline.tcl

proc ::slackline_flow::optimize_stage {stage} {
  # Not every stage bars them itself.
  if {[env_var_or_empty DONT_USE_CELLS] ne ""} { set_dont_use $::env(DONT_USE_CELLS) }
  set corners {}
  foreach name [env_var_or_empty CORNERS] { dict set corners $name $::env([string toupper $name]_LIB_FILES) }
  slackline_optimize -corners $corners -work_dir $::env(OBJECTS_DIR)/slackline_$stage \
    -message "$::env(FLOW_VARIANT), after $stage" {*}[env_var_or_empty SLACKLINE_OPTIONS]
}
