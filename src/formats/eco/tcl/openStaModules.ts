/**
 * OpenSTA can rewire the ports that a module has, but can neither add one nor copy a module. Where a port is lacking,
 * the pins behind it join the wire before it. That times the same, but is no netlist that Verilog can hold.
 */
export const OPENSTA_MODULES = String.raw`proc ::slackline::opensta::all_modules {} {
  variable top
  set modules [list {} $top]
  for {set at 1} {$at < [llength $modules]} {incr at 2} {
    foreach child [items [[lindex $modules $at] child_iterator]] {
      if {![$child is_leaf]} { lappend modules [get_full_name $child] $child }
    }
  }
  return $modules
}

proc ::slackline::opensta::has_flat_nets {} { expr {!$::slackline::nested} }
proc ::slackline::opensta::create_cell_in {module name local type} { sta::make_instance_cmd $local $type $module }
proc ::slackline::opensta::join_wire {pin wire} { if {[wire_at $pin] ne $wire} { connect $pin $wire } }
proc ::slackline::opensta::inner_wire {pin} { if {[$pin term] eq "NULL"} { list NULL } else { [$pin term] net } }
proc ::slackline::opensta::wire_at {pin} { if {[$pin is_top_level_port]} { inner_wire $pin } else { $pin net } }

proc ::slackline::opensta::wires_of {module} {
  concat {*}[lmap wire [items [$module net_iterator]] { list [get_name $wire] $wire }]
}

# Below the top, a wire stays with its port.
proc ::slackline::opensta::is_free {wire is_outgoing} {
  variable top
  expr {($is_outgoing || [is_empty $wire]) && ([$wire instance] eq $top || ![llength [items [$wire term_iterator]]])}
}

# NULL also for a port that the netlist left open, since nothing joins its two sides.
proc ::slackline::opensta::find_module_pin {module name} {
  variable pin_of_port
  if {![info exists pin_of_port($module)]} {
    set pin_of_port($module) {}
    foreach {port pin} [pins_of $module] {
      if {[inner_wire $pin] ne "NULL"} { dict set pin_of_port($module) [::slackline::plain $port] $pin }
    }
  }
  set name [::slackline::plain $name]
  if {[dict exists $pin_of_port($module) $name]} { dict get $pin_of_port($module) $name } else { list NULL }
}

proc ::slackline::opensta::wires_beside {module name} {
  set pin [find_module_pin $module $name]
  if {$pin ne "NULL"} { list [inner_wire $pin] [$pin net] }
}

# The first of these pins' inner wires that is still to be had, or NULL.
proc ::slackline::opensta::claim_inner_wire {pins} {
  namespace upvar ::slackline claimed claimed
  foreach pin $pins {
    if {$pin eq "NULL" || [info exists claimed([inner_wire $pin])]} continue
    set claimed([inner_wire $pin]) 1
    return [inner_wire $pin]
  }
  return NULL
}

# Returns the tool's wire for each of the plan's, and the wire that each module pin must have outside.
proc ::slackline::opensta::choose_wires {outgoing} {
  namespace upvar ::slackline wires wires module_pins module_pins missing_ports missing_ports
  set outside {}
  foreach {wire pins} $wires { set own_pins($wire) {} }
  foreach {name direction inner outer} $module_pins {
    lappend own_pins($inner) [find_module_pin [::slackline::module_of $inner] $name]
  }
  set claim {{wire pins outgoing} {
    set found [::slackline::opensta::claim_inner_wire $pins]
    if {$found eq "NULL"} { ::slackline::claim_wire $wire $outgoing } else { set found }
  }}
  foreach {name direction inner outer} $module_pins {
    set pin [find_module_pin [::slackline::module_of $inner] $name]
    set is_open [expr {![info exists own_pins($outer)]}]
    if {![info exists host($inner)] && ![info exists host($outer)]} {
      set first [expr {$is_open ? $inner : $outer}]
      set host($first) [::apply $claim $first $own_pins($first) $outgoing]
    }
    if {![info exists host($inner)]} {
      set host($inner) [claim_inner_wire [list $pin]]
      if {$host($inner) eq "NULL"} { set host($inner) $host($outer) }
    }
    set is_joined [expr {$pin ne "NULL" && [inner_wire $pin] eq $host($inner)}]
    if {!$is_open && ![info exists host($outer)]} {
      set host($outer) [if {$is_joined} { ::apply $claim $outer $own_pins($outer) $outgoing } else { set host($inner) }]
    }
    if {!$is_open && !$is_joined} { lappend missing_ports [lindex $inner 0]/[::slackline::plain $name] }
    if {$pin ne "NULL"} { dict set outside $pin [expr {$is_joined && !$is_open ? $host($outer) : "NULL"}] }
  }
  foreach {wire pins} $wires {
    if {![info exists host($wire)]} { set host($wire) [::slackline::claim_wire $wire $outgoing] }
  }
  list [array get host] $outside
}

proc ::slackline::opensta::prepare_modules {} {}

# OpenSTA remembers each wire's drivers, and forgets them all only when a driver joins or leaves a wire with a port.
proc ::slackline::opensta::forget_drivers {drivers module_pins} {
  if {![llength $drivers] || ![llength $module_pins]} return
  reconnect [lindex $drivers 0] [inner_wire [lindex $module_pins 0]]
  disconnect [lindex $drivers 0]
}

# The timer cannot follow a module pin that paths go through, so the nets are emptied first. Their drivers return
# before their loads, and an output port before the drivers that must find it.
proc ::slackline::opensta::rewire_modules {outgoing} {
  namespace upvar ::slackline wires wires pin_named pin_named
  release_nets [dict keys $outgoing]
  lassign [choose_wires $outgoing] hosts outside
  set moves {ports {} drivers {} loads {}}
  foreach {wire pins} $wires {
    foreach name $pins {
      set pin $pin_named($name)
      set kind [expr {[$pin is_driver] ? "drivers" : [$pin is_top_level_port] ? "ports" : "loads"}]
      dict set moves $kind $pin [dict get $hosts $wire]
      disconnect $pin
    }
  }
  dict for {pin wire} $outside {
    if {[$pin net] ni [list $wire NULL]} { sta::disconnect_pin_cmd $pin }
    if {[$pin net] ne $wire} { sta::connect_pin_cmd [$pin instance] [$pin port] $wire }
  }
  forget_drivers [dict keys [dict get $moves drivers]] [dict keys $outside]
  dict for {pin wire} [dict merge {*}[dict values $moves]] { reconnect $pin $wire }
  drop_nets [dict keys $outgoing]
  return $hosts
}

proc ::slackline::opensta::impossible_ports {} {}

# The flat nets that the script checks are made of these very wires.
proc ::slackline::opensta::module_faults {hosts} {}

proc ::slackline::opensta::finish_modules {} {
  namespace upvar ::slackline missing_ports ports copies copies module_named module_named
  if {[array size module_named] < 2} return
  set causes {}
  if {$copies eq ""} { lappend causes "Slackline was not given these modules" }
  if {[llength $ports]} { lappend causes "it cannot add [llength $ports] of the module ports, such as [lindex $ports 0]" }
  if {$copies ni {{} 0}} { lappend causes "it cannot copy a module, and design.v has $copies of those" }
  if {![llength $causes]} return
  set message "Slackline: OpenSTA times this design right, but cannot write it: [join $causes {; }]. Use design.v."
  puts $message
  if {[info commands ::write_verilog] ne ""} { proc ::write_verilog {args} [list error $message] }
}
`;
