/** After `link_design -hier`, OpenROAD has wires in its modules beside the flat nets. Each use has a module of its own. */
export const OPENROAD_MODULES = String.raw`proc ::slackline::openroad::all_modules {} {
  variable block
  if {[catch {[ord::get_db] hasHierarchy} has_hierarchy] || !$has_hierarchy} return
  set modules [list {} [$block getTopModule]]
  foreach each [$block getModInsts] { lappend modules [$each getHierarchicalName] [$each getMaster] }
  return $modules
}

proc ::slackline::openroad::has_flat_nets {} { return 1 }
proc ::slackline::openroad::wire_at {pin} { $pin getModNet }
proc ::slackline::openroad::create_wire {module name} { odb::dbModNet_create $module $name }
proc ::slackline::openroad::is_free {wire is_outgoing} { expr {$is_outgoing || ![$wire connectionCount]} }

proc ::slackline::openroad::create_cell_in {module name local type} {
  variable block
  odb::dbInst_create $block $type $name 0 $module
}

proc ::slackline::openroad::wires_of {module} {
  concat {*}[lmap wire [$module getModNets] { list [$wire getName] $wire }]
}

proc ::slackline::openroad::wires_beside {module name} {
  set port [$module findModBTerm $name]
  if {$port eq "NULL"} return
  set pin [$port getParentModITerm]
  list [$port getModNet] [if {$pin eq "NULL"} { list NULL } else { $pin getModNet }]
}

# The database would refuse this on a dont_touch cell, though its flat net stays.
proc ::slackline::openroad::join_wire {pin wire} {
  if {[$pin getModNet] eq $wire} return
  set is_kept [expr {![catch {$pin getInst} cell] && [$cell isDoNotTouch]}]
  if {$is_kept} { $cell setDoNotTouch 0 }
  $pin disconnectDbModNet
  if {$wire ne "NULL"} { $pin connect $wire }
  if {$is_kept} { $cell setDoNotTouch 1 }
}

proc ::slackline::openroad::impossible_ports {} {
  set faults [if {[info commands ::sta::network_changed_non_sdc] eq ""} { list "this OpenROAD cannot rewire modules" }]
  set possible [concat input [if {[info commands ::odb::dbNet_hierarchicalConnect] ne ""} { list output }]]
  foreach {name direction inner outer} $::slackline::module_pins {
    if {$direction in $possible || [[::slackline::module_of $inner] findModBTerm $name] ne "NULL"} continue
    lappend faults "this OpenROAD cannot add the $direction port [lindex $inner 0]/$name"
  }
  return $faults
}

proc ::slackline::openroad::add_input {module name} {
  odb::dbModITerm_create [$module getModInst] $name [odb::dbModBTerm_create $module $name]
}

# Tcl cannot set a module port's direction. The database makes an output itself, named after its wire, when it joins a
# cell in the module to one outside. So two cells stand there for a moment.
proc ::slackline::openroad::add_output {module name} {
  variable block
  set type [find_type [lindex [dict keys [dict filter $::slackline::signal_pins value ?*]] 0]]
  set net [odb::dbNet_create $block slackline_scaffold]
  set pins [lmap side {inner outer} home [list $module [$module getParentModule]] {
    set cell [odb::dbInst_create $block $type slackline_scaffold_$side 0 $home]
    lindex [lmap pin [$cell getITerms] { if {[$pin getSigType] in {POWER GROUND}} continue; set pin }] 0
  }]
  lassign $pins inner outer
  $inner connect $net
  $inner connect [::slackline::ensure_wire $module $name]
  $net hierarchicalConnect $inner $outer
  odb::dbModNet_destroy [$outer getModNet]
  [$module findModBTerm $name] disconnect
  set net [$inner getNet]
  foreach pin $pins { drop_cell [$pin getInst] }
  odb::dbNet_destroy $net
}

proc ::slackline::openroad::drop_port {module name} {
  set port [$module findModBTerm $name]
  if {$port eq "NULL"} return
  odb::dbModITerm_destroy [$port getParentModITerm]
  odb::dbModBTerm_destroy $port
}

proc ::slackline::openroad::has_port {pins} {
  foreach pin $pins { if {[catch {$::slackline::pin_named($pin) getInst}]} { return 1 } }
  return 0
}

# The timer does not follow a module's wires, so it has to start afresh. It keeps the constraints, but no parasitics.
proc ::slackline::openroad::prepare_modules {} { sta::network_changed_non_sdc }

proc ::slackline::openroad::rewire_modules {outgoing} {
  namespace upvar ::slackline wires wires module_pins module_pins pin_named pin_named
  foreach wire [dict keys $outgoing] {
    foreach side [concat [$wire getModITerms] [$wire getModBTerms]] { $side disconnect }
  }
  foreach port $::slackline::old_ports { drop_port [::slackline::module_of $port] [lindex $port 1] }
  foreach {name direction inner outer} $module_pins {
    set module [::slackline::module_of $inner]
    if {[$module findModBTerm $name] eq "NULL"} { add_$direction $module $name }
  }
  foreach {name direction inner outer} $module_pins { set crossing($outer) 1 }
  foreach {wire pins} $wires {
    # The timer finds no parasitics for an input that has a wire, so a port gets one only to reach a module.
    set is_flat [expr {![info exists crossing($wire)] && [has_port $pins]}]
    set host($wire) [if {$is_flat} { list NULL } else { ::slackline::claim_wire $wire $outgoing }]
    foreach pin $pins { join_wire $pin_named($pin) $host($wire) }
  }
  foreach {name direction inner outer} $module_pins {
    set port [[::slackline::module_of $inner] findModBTerm $name]
    foreach side [list $port [$port getParentModITerm]] wire [list $inner $outer] {
      if {[info exists host($wire)]} { $side connect $host($wire) }
    }
  }
  foreach wire [dict keys $outgoing] { if {![$wire connectionCount]} { odb::dbModNet_destroy $wire } }
  array get host
}

# The flat nets say nothing of the modules' wires, so each is compared with the plan.
proc ::slackline::openroad::module_faults {hosts} {
  namespace upvar ::slackline wires wires module_pins module_pins pin_named pin_named
  set faults {}
  foreach {wire pins} $wires {
    foreach pin $pins {
      if {[wire_at $pin_named($pin)] ne [dict get $hosts $wire]} { lappend faults "$pin is not on the wire [lindex $wire 1]" }
    }
  }
  foreach {name direction inner outer} $module_pins {
    set wanted [lmap wire [list $inner $outer] { if {[dict exists $hosts $wire]} { dict get $hosts $wire } else { list NULL } }]
    if {[wires_beside [::slackline::module_of $inner] $name] ne $wanted} {
      lappend faults "the module pin [lindex $inner 0]/$name is not connected"
    }
  }
  foreach {spelling rule pins} $::slackline::new_nets {
    set others [lassign [lsort -unique [lmap pin $pins { wire_at $pin_named($pin) }]] first]
    foreach other $others {
      if {"NULL" in [list $first $other] || ![$first isConnected $other]} { lappend faults "the net $spelling is cut between modules" }
    }
  }
  return $faults
}

proc ::slackline::openroad::finish_modules {} {}
`;
