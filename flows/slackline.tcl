# Gives OpenROAD the command slackline_optimize. docs/flows.md describes it.
#
#   source [exec slackline flows]/slackline.tcl
#   slackline_optimize

namespace eval ::slackline_flow {
  variable package_folder [file dirname [file dirname [file normalize [info script]]]]
}

sta::define_cmd_args slackline_optimize {[-circuit name] [-branch name] [-message text] [-algorithm name]\
  [-set {name=value ...}] [-spef file] [-spefs {corner file ...}] [-corners {name liberty_files ...}] [-corner name]\
  [-work_dir folder] [-strict]}

proc slackline_optimize {args} {
  sta::parse_key_args slackline_optimize args \
    keys {-circuit -branch -message -algorithm -set -spef -spefs -corners -corner -work_dir} flags {-strict}
  sta::check_argc_eq0 slackline_optimize $args
  set defaults [dict create -circuit "" -branch "" -message "" -algorithm auto -set {} -spef "" -spefs {} -corners {} \
    -corner "" -work_dir slackline_work -strict [info exists flags(-strict)]]
  ::slackline_flow::optimize [dict merge $defaults [array get keys]]
}

proc ::slackline_flow::optimize {options} {
  if {[ord::get_db_block] eq "NULL"} { error "Slackline: no design is loaded." }
  set folder [file normalize [dict get $options -work_dir]]
  set is_routed [has_wires]
  if {!$is_routed} { estimate_parasitics -placement }
  set corners [choose_corners $options]
  foreach name [dict keys $corners] {
    if {!$is_routed && [est::wire_signal_capacitance [corner_command find_% $name]] == 0} {
      error "Slackline: the wires of the corner $name have no figures; run set_wire_rc first."
    }
  }
  set before [slacks]

  set input [list {*}[write_design $folder] --sdc-units [join [sdc_units] ,]]
  lappend input {*}[write_scenes $folder $corners [dict get $options -spefs]]
  if {[dict get $options -spef] ne ""} { lappend input [file normalize [dict get $options -spef]] }
  file delete {*}[glob -nocomplain -directory $folder/result *.spef]
  set solution [solve $options $input $folder/result]

  uplevel #0 [list source $folder/result/eco.tcl]
  if {$is_routed} { finish_routed $folder/result [dict keys $corners] } else { finish_placed }
  report $before [slacks]
  return $solution
}

proc ::slackline_flow::has_wires {} {
  foreach net [[ord::get_db_block] getNets] { if {[$net getWire] ne "NULL"} { return 1 } }
  return 0
}

# OpenSTA has renamed its corners to scenes.
proc ::slackline_flow::corner_command {pattern args} {
  sta::[string map [list % [expr {[info commands ::sta::scenes] eq "" ? "corner" : "scene"}]] $pattern] {*}$args
}

# The Liberty files of each corner, by its name. OpenSTA does not tell which file is whose, so -corners must.
proc ::slackline_flow::choose_corners {options} {
  set corners [dict get $options -corners]
  set all [lmap corner [corner_command %s] { get_name $corner }]
  if {![dict size $corners] && [llength $all] == 1} {
    dict set corners [lindex $all 0] [lsort -unique [lmap library [get_libs *] { get_property $library filename }]]
  }
  set only [dict get $options -corner]
  foreach name [concat $only [dict keys $corners] [dict keys [dict get $options -spefs]]] {
    if {$name ni $all} { error "Slackline: OpenROAD has no corner $name, but [join $all {, }]." }
  }
  set chosen {}
  foreach name [expr {$only eq "" ? $all : [list $only]}] {
    if {![dict exists $corners $name]} {
      error "Slackline: name the Liberty files of the corner $name, as in -corners {slow ss.lib fast ff.lib}."
    }
    dict set chosen $name [dict get $corners $name]
  }
  return $chosen
}

# What 1 means in OpenROAD's commands, in ps, fF and ohms.
proc ::slackline_flow::sdc_units {} {
  lmap {quantity scale} {time 1e12 capacitance 1e15 resistance 1} {
    format %.6g [expr {[sta::unit_scale $quantity] * $scale}]
  }
}

# Returns the files. They come from OpenROAD's memory, so that nothing depends on how the design was loaded.
proc ::slackline_flow::write_design {folder} {
  file mkdir $folder
  file delete {*}[glob -nocomplain -directory $folder cells.lef {cells_[0-9]*.lef}]
  write_lef $folder/cells.lef
  write_def $folder/design.def
  write_lines $folder/slackline-flow.tcl [list {# What the resizer is told} {*}[protection_commands]]
  set files [list $folder/design.def $folder/slackline-flow.tcl]
  if {[llength [modes]] < 2} { lappend files [write_constraints $folder/design.sdc] }
  if {![catch {[ord::get_db] hasHierarchy} is_hierarchical] && $is_hierarchical} {
    write_verilog $folder/design.v
    lappend files $folder/design.v
  }
  concat $files [lsort [glob -directory $folder cells.lef {cells_[0-9]*.lef}]]
}

# Returns the arguments that give each corner its libraries, wires and constraints.
proc ::slackline_flow::write_scenes {folder corners spefs} {
  set scenes {}
  dict for {name libraries} $corners {
    set wires [wire_commands [corner_command find_% $name]]
    if {![info exists script_of($wires)]} {
      write_lines [set script_of($wires) $folder/slackline-flow.$name.tcl] [list {# The wires of a corner} {*}$wires]
    }
    set files [dict create liberty $libraries sdc [list $script_of($wires) {*}[write_own_mode $folder $name]]]
    if {[dict exists $spefs $name]} { dict set files spef [list [dict get $spefs $name]] }
    set fields [lmap {kind paths} $files {
      format {"%s": [%s]} $kind [join [lmap path $paths { json_text [file normalize $path] }] {, }]
    }]
    lappend scenes [format {  {"name": %s, %s}} [json_text $name] [join $fields {, }]]
  }
  write_lines $folder/scenes.json [list "{\"scenes\": \[\n[join $scenes ,\n]\n\]}"]
  list --scenes $folder/scenes.json
}

# OpenSTA got modes with its scenes.
proc ::slackline_flow::modes {} {
  if {[info commands ::sta::get_modes] ne ""} { lmap mode [get_modes] { get_name $mode } }
}

# Where there are several modes, returns a list of the file with a scene's own.
proc ::slackline_flow::write_own_mode {folder scene} {
  if {[llength [modes]] < 2} return
  lmap mode [modes] {
    if {![llength [get_scenes -modes [list $mode] $scene]]} continue
    write_constraints $folder/design.$mode.sdc -mode $mode
  }
}

proc ::slackline_flow::write_constraints {path args} {
  write_sdc -no_timestamp -digits 6 {*}$args $path
  return $path
}

proc ::slackline_flow::write_lines {path lines} {
  set channel [open $path w]
  fconfigure $channel -encoding utf-8
  puts $channel [join $lines \n]
  close $channel
}

proc ::slackline_flow::json_text {text} {
  return "\"[string map {\\ \\\\ \" \\\" \n \\n \t \\t} $text]\""
}

proc ::slackline_flow::wire_commands {corner} {
  set commands {}
  foreach layer [[ord::get_db_tech] getLayers] {
    set ohms [est::layer_resistance $layer $corner]
    if {$ohms == 0} continue
    if {[$layer getRoutingLevel] > 0} {
      set farads [est::layer_capacitance $layer $corner]
      lappend commands [list set_layer_rc -layer [$layer getName] {*}[per_micron $ohms $farads]]
    } else {
      lappend commands [list set_layer_rc -via [$layer getName] -resistance [sta::resistance_sta_ui $ohms]]
    }
  }
  foreach {flag kind} {-signal signal -clock clk} {
    set farads [est::wire_${kind}_capacitance $corner]
    if {$farads == 0} continue
    lappend commands [list set_wire_rc $flag {*}[per_micron [est::wire_${kind}_resistance $corner] $farads]]
  }
  return $commands
}

proc ::slackline_flow::per_micron {ohms_per_meter farads_per_meter} {
  list -resistance [format %.6g [sta::resistance_sta_ui [expr {$ohms_per_meter * 1e-6}]]] \
    -capacitance [format %.6g [sta::capacitance_sta_ui [expr {$farads_per_meter * 1e-6}]]]
}

# write_sdc leaves out what the resizer is told.
proc ::slackline_flow::protection_commands {} {
  with_output_to_variable barred report_dont_use
  set commands [lmap {line cell} [regexp -all -inline -line {^  (\S+)$} $barred] { list set_dont_use -quiet $cell }]
  foreach {query getter} {get_cells getInsts get_nets getNets} {
    foreach object [[ord::get_db_block] $getter] {
      if {[$object isDoNotTouch]} { lappend commands "set_dont_touch \[$query [list [list [$object getName]]]\]" }
    }
  }
  return $commands
}

# Leaves the exported files in a folder. Returns the solution's id if a server has it.
proc ::slackline_flow::solve {options input folder} {
  set strict [expr {[dict get $options -strict] ? "--strict" : ""}]
  set optimizer [list --algorithm [dict get $options -algorithm] {*}$strict]
  foreach setting [dict get $options -set] { lappend optimizer --set $setting }
  if {[dict get $options -circuit] eq ""} {
    run optimize {*}$input {*}$optimizer --out $folder
    return
  }
  foreach option {-branch -message} {
    if {[dict get $options $option] ne ""} { lappend input -$option=[dict get $options $option] }
  }
  regexp -line {^rev_\w+} [run push [dict get $options -circuit] {*}$input --reset-options {*}$strict] revision
  regexp -line {^The solution is (\w+)} [run run $revision {*}$optimizer] line solution
  run export $solution --out $folder
  return $solution
}

# Runs the command line, and returns what it printed. All but the progress goes to OpenROAD's log.
proc ::slackline_flow::run {args} {
  variable package_folder
  foreach word $args {
    if {[regexp {^([<>|]|2>)} $word]} { error "Slackline: Tcl would take \"$word\" for a redirection." }
  }
  set channel [open |[list node $package_folder/dist/cli/main.js {*}$args 2>@1]]
  fconfigure $channel -encoding utf-8
  set output ""
  while {[gets $channel line] >= 0} {
    if {![string match {*: slack * buffers} $line]} { puts $line }
    append output $line\n
  }
  if {[catch {close $channel}]} { error "Slackline: [lindex $args 0] failed, so nothing was changed." }
  return $output
}

proc ::slackline_flow::finish_placed {} {
  if {[catch check_placement]} {
    puts "Slackline: legalizing, because OpenROAD has rules such as padding that Slackline does not know."
    detailed_placement
    check_placement
  }
  estimate_parasitics -placement
  if {[grt::have_routes]} { puts "Slackline: the global routes are out of date; run global_route again." }
}

# Legalizing would move cells off their wires, so an illegal placement is only reported.
proc ::slackline_flow::finish_routed {result corners} {
  if {[catch check_placement]} { puts "Slackline: the placement is not legal; see check_placement -verbose." }
  set stem $result/[expr {[file exists $result/def.spef] ? "def" : "design"}]
  foreach name $corners {
    read_spef -corner $name [expr {[file exists $stem.$name.spef] ? "$stem.$name.spef" : "$stem.spef"}]
  }
  puts "Slackline: the wires are as Slackline timed them. Route the nets in $result/reroute.txt, and extract again."
}

# The worst setup and hold slacks over all corners, in ps.
proc ::slackline_flow::slacks {} {
  lmap check {-max -min} { expr {[worst_slack $check] * [lindex [sdc_units] 0]} }
}

proc ::slackline_flow::report {before after} {
  foreach check {setup hold} was $before is $after {
    # OpenSTA's slack is all but infinite where no path is constrained.
    if {$is < 1e20} { puts [format "Slackline: OpenROAD's worst %s slack went from %.1f to %.1f ps." $check $was $is] }
  }
}
