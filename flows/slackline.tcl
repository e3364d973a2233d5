# Gives OpenROAD the command slackline_optimize. docs/flows.md describes it.
#
#   source [exec slackline flows]/slackline.tcl
#   slackline_optimize

namespace eval ::slackline_flow {
  variable package_folder [file dirname [file dirname [file normalize [info script]]]]
}

sta::define_cmd_args slackline_optimize {[-circuit name] [-branch name] [-message text] [-algorithm name]\
  [-set {name=value ...}] [-spef file] [-corners {name liberty_files ...}] [-corner name] [-work_dir folder] [-strict]}

proc slackline_optimize {args} {
  sta::parse_key_args slackline_optimize args \
    keys {-circuit -branch -message -algorithm -set -spef -corners -corner -work_dir} flags {-strict}
  sta::check_argc_eq0 slackline_optimize $args
  set defaults [dict create -circuit "" -branch "" -message "" -algorithm auto -set {} -spef "" -corners {} -corner "" \
    -work_dir slackline_work -strict [info exists flags(-strict)]]
  ::slackline_flow::optimize [dict merge $defaults [array get keys]]
}

proc ::slackline_flow::optimize {options} {
  if {[ord::get_db_block] eq "NULL"} { error "Slackline: no design is loaded." }
  set folder [file normalize [dict get $options -work_dir]]
  set is_routed [has_wires]
  if {!$is_routed} { estimate_parasitics -placement }
  lassign [choose_corner $options] corner libraries
  if {!$is_routed && [est::wire_signal_capacitance $corner] == 0} {
    error "Slackline: the wires have no figures; run set_wire_rc first."
  }
  set before [slacks]

  set input [list {*}$libraries {*}[write_design $folder $corner] --sdc-units [join [sdc_units] ,]]
  if {[dict get $options -spef] ne ""} { lappend input [file normalize [dict get $options -spef]] }
  file delete $folder/result/def.spef
  set solution [solve $options $input $folder/result]

  uplevel #0 [list source $folder/result/eco.tcl]
  if {$is_routed} { finish_routed $folder/result $corner } else { finish_placed }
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

# A corner and its Liberty files. OpenSTA does not tell which file is whose, so -corners must.
proc ::slackline_flow::choose_corner {options} {
  set corners [dict get $options -corners]
  set name [dict get $options -corner]
  if {![dict size $corners] && $name eq "" && [llength [corner_command %s]] == 1} {
    set files [lmap library [get_libs *] { file normalize [get_property $library filename] }]
    return [list [corner_command cmd_%] [lsort -unique $files]]
  }
  if {![dict size $corners] || ($name ne "" && ![dict exists $corners $name])} {
    error "Slackline: name each corner's Liberty files, as in -corners {slow ss.lib fast ff.lib}."
  }
  if {$name eq ""} {
    set name [lindex [lsort -real -index 1 [lmap each [dict keys $corners] {
      list $each [worst_slack -max -corner $each]
    }]] 0 0]
  }
  puts "Slackline: optimizing in the corner $name only."
  list [corner_command find_% $name] [lmap file [dict get $corners $name] { file normalize $file }]
}

# What 1 means in OpenROAD's commands, in ps, fF and ohms.
proc ::slackline_flow::sdc_units {} {
  lmap {quantity scale} {time 1e12 capacitance 1e15 resistance 1} {
    format %.6g [expr {[sta::unit_scale $quantity] * $scale}]
  }
}

# Returns the files. They come from OpenROAD's memory, so that nothing depends on how the design was loaded.
proc ::slackline_flow::write_design {folder corner} {
  file mkdir $folder
  file delete {*}[glob -nocomplain -directory $folder cells.lef {cells_[0-9]*.lef}]
  write_lef $folder/cells.lef
  write_def $folder/design.def
  write_sdc -no_timestamp -digits 6 $folder/design.sdc
  set channel [open $folder/slackline-flow.tcl w]
  puts $channel [join [concat [wire_commands $corner] [protection_commands]] \n]
  close $channel
  set files [list $folder/design.def $folder/slackline-flow.tcl $folder/design.sdc]
  if {![catch {[ord::get_db] hasHierarchy} is_hierarchical] && $is_hierarchical} {
    write_verilog $folder/design.v
    lappend files $folder/design.v
  }
  concat $files [lsort [glob -directory $folder cells.lef {cells_[0-9]*.lef}]]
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
proc ::slackline_flow::finish_routed {result corner} {
  if {[catch check_placement]} { puts "Slackline: the placement is not legal; see check_placement -verbose." }
  read_spef -corner [get_name $corner] $result/[expr {[file exists $result/def.spef] ? "def" : "design"}].spef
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
