/** The edits in OpenSTA, with the commands that take objects: version 2.0's others fail on some. */
export const OPENSTA = String.raw`namespace eval ::slackline::opensta {}

proc ::slackline::opensta::items {iterator} {
  set items {}
  while {[$iterator has_next]} { lappend items [$iterator next] }
  $iterator finish
  return $items
}

proc ::slackline::opensta::open_design {} {
  if {[catch sta::top_instance found] || $found eq "NULL"} { error "Slackline: no design is linked." }
  variable top $found
  variable pin_of_port
  array unset pin_of_port
}

proc ::slackline::opensta::all_cells {} {
  set cells {}
  foreach cell [items [sta::leaf_instance_iterator]] { lappend cells [get_full_name $cell] [get_name [$cell cell]] $cell }
  return $cells
}

proc ::slackline::opensta::pins_of {cell} {
  set pins {}
  foreach pin [items [$cell pin_iterator]] { lappend pins [$pin port_name] $pin }
  return $pins
}

proc ::slackline::opensta::all_ports {} { variable top; pins_of $top }
proc ::slackline::opensta::all_nets {} { variable top; items [$top net_iterator] }
proc ::slackline::opensta::whole_net {net} { if {$net eq "NULL"} { set net } else { $net highest_connected_net } }
proc ::slackline::opensta::net_name {net} { get_full_name $net }

proc ::slackline::opensta::net_of {pin} { whole_net [wire_at $pin] }

proc ::slackline::opensta::find_type {name} { sta::find_liberty_cell $name }
proc ::slackline::opensta::create_cell {name type} { variable top; sta::make_instance_cmd $name $type $top }
proc ::slackline::opensta::retype {cell type} { sta::replace_cell_cmd $cell $type }
proc ::slackline::opensta::drop_cell {cell} { sta::delete_instance_cmd $cell }

proc ::slackline::opensta::create_net {name} { variable top; create_wire $top $name }

# The name may be an alias of a net that stays.
proc ::slackline::opensta::create_wire {module name} {
  variable top
  set prefix [expr {$module eq $top ? "" : "[get_full_name $module]/"}]
  while {[sta::find_net $prefix$name] ne "NULL"} { append name _ }
  sta::make_net_cmd $name $module
}

proc ::slackline::opensta::disconnect {pin} { if {[net_of $pin] ne "NULL"} { sta::disconnect_pin_cmd $pin } }

proc ::slackline::opensta::reconnect {pin net} {
  disconnect $pin
  sta::connect_pin_cmd [$pin instance] [$pin port] $net
}

# The timer does not link a port to the drivers that its new net has already, and would lose the endpoint.
proc ::slackline::opensta::connect {pin net} {
  reconnect $pin $net
  if {![$pin is_top_level_port]} return
  foreach other [items [$net connected_pin_iterator]] {
    if {$other ne $pin && ![$other is_hierarchical] && [$other is_driver]} {
      reconnect $other [wire_at $other]
    }
  }
}

# An assign leaves an alias of its net. That would block its name, and outlive the net as a dangling pointer.
proc ::slackline::opensta::release_nets {nets} {
  set released [dict create]
  foreach net $nets { dict set released $net 1 }
  set aliases {}
  foreach net [get_nets -quiet *] {
    set target [sta::find_net [get_full_name $net]]
    if {$target ne $net && [dict exists $released $target] && ![dict exists $released $net]} { lappend aliases $net }
  }
  foreach alias [lsort -unique $aliases] { if {[is_empty $alias]} { sta::delete_net_cmd $alias } }
}

proc ::slackline::opensta::is_empty {net} { expr {![llength [items [$net connected_pin_iterator]]]} }

proc ::slackline::opensta::drop_nets {nets} {
  variable top
  foreach net $nets { if {[$net instance] eq $top && [is_empty $net]} { sta::delete_net_cmd $net } }
}

# Version 2.0 has no supply pins.
proc ::slackline::opensta::has_supply {cell pin name} {
  expr {[$cell find_pin $pin] ne "NULL" && [info exists ::slackline::net_named($name)]}
}

proc ::slackline::opensta::connect_supply {cell pin name} {
  if {[has_supply $cell $pin $name]} { connect [$cell find_pin $pin] $::slackline::net_named($name) }
}

proc ::slackline::opensta::is_supplied {cell pin name} {
  expr {![has_supply $cell $pin $name] || [net_of [$cell find_pin $pin]] eq [whole_net $::slackline::net_named($name)]}
}

# A timer knows no layout.
foreach ::slackline::each {place place_of drop_wiring set_rule add_member missing_resources refusals} {
  proc ::slackline::opensta::$::slackline::each {args} {}
}
proc ::slackline::opensta::has_rule {net rule} { return 1 }
proc ::slackline::opensta::is_member {cell kind name} { return 1 }
`;
