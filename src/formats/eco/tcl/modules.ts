/** What both tools do when they hold the modules. A wire is a net within one module, known by that module and its name. */
export const MODULES = String.raw`proc ::slackline::survey_modules {} {
  foreach name {module_named wire_named claimed} { variable $name; array unset $name }
  variable missing_ports {}
  variable copies
  foreach {name module} [all_modules] { set module_named([plain $name]) $module }
  variable nested [expr {[array size module_named] > 1 && $copies ne ""}]
}

proc ::slackline::missing_modules {} {
  foreach name {nested module_named wires homes old_ports} { variable $name }
  if {!$nested} return
  set names [lmap each [concat [dict keys $wires] [dict values $homes] $old_ports] { lindex $each 0 }]
  set faults [lmap name [lsort -unique $names] { if {[info exists module_named($name)]} continue; join [list "there is no module" $name] }]
  if {[llength $faults]} { set faults } else { impossible_ports }
}

# The tool's wires that the changes take apart, as the keys of a dictionary.
proc ::slackline::outgoing_wires {} {
  foreach name [list pin_named tied_pins signal_pins {*}$::slackline::lists] { variable $name }
  set pins $open_pins
  foreach {wire names} $wires { lappend pins {*}$names }
  foreach {name was} $removed_cells { foreach port [dict get $signal_pins [lindex $was 0]] { lappend pins $name/$port } }
  set found {}
  foreach pin $pins {
    if {[info exists pin_named($pin)] && ![dict exists $tied_pins $pin]} { dict set found [wire_at $pin_named($pin)] 1 }
  }
  foreach {port direction inner outer} $module_pins {
    foreach wire [wires_beside [module_of $inner] $port] { dict set found $wire 1 }
  }
  foreach port $old_ports { foreach wire [wires_beside [module_of $port] [lindex $port 1]] { dict set found $wire 1 } }
  dict remove $found NULL
}

proc ::slackline::module_of {wire} { set ::slackline::module_named([lindex $wire 0]) }

proc ::slackline::find_wire {module spelling} {
  variable wire_named
  if {![info exists wire_named($module)]} {
    set wire_named($module) {}
    foreach {name wire} [wires_of $module] { dict set wire_named($module) [plain $name] $wire }
  }
  set name [plain $spelling]
  if {[dict exists $wire_named($module) $name]} { dict get $wire_named($module) $name } else { list NULL }
}

proc ::slackline::ensure_wire {module spelling} {
  variable wire_named
  if {[find_wire $module $spelling] eq "NULL"} { dict set wire_named($module) [plain $spelling] [create_wire $module $spelling] }
  find_wire $module $spelling
}

# The tool's wire of this name, or a new one. A wire that stays keeps its name.
proc ::slackline::claim_wire {wire outgoing} {
  variable claimed
  for {set spelling [lindex $wire 1]} 1 {append spelling _} {
    set found [ensure_wire [module_of $wire] $spelling]
    if {![info exists claimed($found)] && [is_free $found [dict exists $outgoing $found]]} break
  }
  set claimed($found) 1
  return $found
}

proc ::slackline::supply_in_modules {} {
  foreach name {homes cell_named} { variable $name }
  dict for {cell home} $homes {
    if {![info exists cell_named($cell)]} continue
    foreach {port spelling} [lindex $home 2] {
      set wire [find_wire [module_of $home] $spelling]
      foreach {name pin} [pins_of $cell_named($cell)] { if {$name eq $port && $wire ne "NULL"} { join_wire $pin $wire } }
    }
  }
}
`;
