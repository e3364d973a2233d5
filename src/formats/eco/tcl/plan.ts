/** The commands that the change list is written in. They only take notes. */
export const PLAN = String.raw`namespace eval ::slackline {
  variable lists {removed_cells changed_cells added_cells supplies members old_nets new_nets ties open_pins unrouted homes wires module_pins old_ports}
}

# Places are in units of 1/def_units um. With 0, the design has no placement.
proc ::slackline::begin {def_units character_map} {
  variable lists
  variable tool [expr {[info commands ::ord::get_db_block] eq "" ? "opensta" : "openroad"}]
  variable units [expr {$tool eq "openroad" ? $def_units : 0}]
  variable characters [expr {$tool eq "openroad" ? $character_map : [list \\ {}]}]
  variable signal_pins {}
  variable tied_pins {}
  variable expected {}
  variable copies {}
  foreach name $lists { variable $name {} }
  namespace path ::slackline::$tool
}

proc ::slackline::plain {name} { variable characters; string map $characters $name }

# Where the tools differ, OpenROAD's value comes first.
proc ::slackline::own {values} { variable tool; lindex $values [expr {$tool eq "openroad" ? 0 : "end"}] }

# A state is a cell's type, and then its x, y, orientation and status.
proc ::slackline::as_seen {state} { variable units; expr {$units ? [lrange $state 0 end] : [lrange $state 0 0]} }

proc ::slackline::cell_type {type pins} { variable signal_pins; dict set signal_pins $type $pins }
proc ::slackline::tied {args} { variable tied_pins; foreach pin $args { dict set tied_pins $pin 1 } }
proc ::slackline::expect {moment aspect count sum} {
  variable expected
  dict set expected $moment $aspect [list $count $sum]
}

proc ::slackline::remove_cell {name was} { lappend ::slackline::removed_cells $name [as_seen $was] }
proc ::slackline::change_cell {name was is} { lappend ::slackline::changed_cells $name [as_seen $was] [as_seen $is] }

# A tool without a placement gets no new fillers, which its library may not have.
proc ::slackline::add_cell {name is spellings} {
  variable is_wanted [expr {$::slackline::units || [is_logic $is]}]
  if {$is_wanted} { lappend ::slackline::added_cells $name [as_seen $is] [own $spellings] }
}

# These belong to the add_cell before them.
proc ::slackline::supply {cell args} {
  if {$::slackline::is_wanted} { foreach {pin net} [own $args] { lappend ::slackline::supplies $cell $pin [plain $net] } }
}
proc ::slackline::member {cell kind name} { if {$::slackline::is_wanted} { lappend ::slackline::members $cell $kind $name } }

proc ::slackline::old_net {spellings args} { lappend ::slackline::old_nets [plain [own $spellings]] $args }
proc ::slackline::new_net {spellings rule args} { lappend ::slackline::new_nets [own $spellings] $rule $args }
proc ::slackline::tie {pin beside} { lappend ::slackline::ties $pin $beside }
proc ::slackline::open_pin {pin} { lappend ::slackline::open_pins $pin }
proc ::slackline::unroute {spellings} { lappend ::slackline::unrouted [plain [own $spellings]] }

# The rest is for a tool that holds the modules. The count is that of the copies of shared modules in design.v.
proc ::slackline::has_modules {count} { variable copies $count }
proc ::slackline::home {cell module spelling args} { lappend ::slackline::homes $cell [list $module $spelling $args] }
proc ::slackline::wire {module spelling args} { lappend ::slackline::wires [list $module $spelling] $args }
proc ::slackline::old_port {module name direction} { lappend ::slackline::old_ports [list $module $name] }
proc ::slackline::module_pin {spelling direction module inner parent outer} {
  lappend ::slackline::module_pins $spelling $direction [list $module $inner] [list $parent $outer]
}
`;
