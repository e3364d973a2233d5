# The script of the plugin's steps. SCRIPTS_DIR is LibreLane's own.

source [file dirname [file dirname [info script]]]/slackline.tcl
foreach script {io resizer} { source $::env(SCRIPTS_DIR)/openroad/common/$script.tcl }

read_current_odb
if {$::env(OPENLANE_SDC_IDEAL_CLOCKS)} { unset_propagated_clock [all_clocks] } else { set_propagated_clock [all_clocks] }
foreach script {set_rc dpl_cell_pad} { source $::env(SCRIPTS_DIR)/openroad/common/$script.tcl }

proc optional {name} { if {[info exists ::env($name)]} { set ::env($name) } }

set corners {}
foreach variable [lsort -dictionary [array names ::env _LIB_CORNER_*]] {
  set libraries [lassign $::env($variable) name]
  dict set corners $name [concat $libraries [optional EXTRA_LIBS] [optional PAD_LIBS]]
}

set_dont_touch_objects
slackline_optimize -corners $corners -work_dir $::env(STEP_DIR)/slackline -message $::env(STEP_ID) \
  {*}[optional SLACKLINE_OPTIONS]
unset_dont_touch_objects

write_views
