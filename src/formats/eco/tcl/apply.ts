/** Makes the changes between two checks. It is one command, because OpenSTA's `source` may go on after an error. */
export const APPLY = String.raw`proc ::slackline::apply {} {
  foreach name $::slackline::lists { variable $name }
  if {[info commands ::zlib] eq ""} { error "Slackline: this script needs Tcl 8.6 or later." }
  open_design
  survey_modules
  survey
  set faults [faults_before]
  if {[llength $faults] && [is_applied]} { error "Slackline: the design has these changes already." }
  stop_on $faults "this is not the design that the script was made for, so nothing was changed"
  stop_on [obstacles] "the changes cannot be made here, so nothing was changed"
  set partly "the design is not what it should be now, so do not keep it"
  if {[catch change_design made]} { stop_on [list $made] $partly }
  update_ties
  survey
  # A timer that was up to date misses a load that has left its net.
  if {[info commands ::sta::delays_invalid] ne ""} { sta::delays_invalid }
  stop_on [faults_after {*}$made] $partly
  puts "Slackline: [expr {[llength $added_cells] / 3}] cells added, [expr {[llength $removed_cells] / 2}] removed and [expr {[llength $changed_cells] / 3}] changed. The design is as exported."
  finish_modules
}

proc ::slackline::is_applied {} {
  update_ties
  survey
  expr {![llength [fingerprint_faults after]]}
}

proc ::slackline::update_ties {} {
  foreach name {tied_pins new_nets open_pins ties} { variable $name }
  foreach {spelling rule pins} $new_nets { foreach pin $pins { dict unset tied_pins $pin } }
  foreach pin $open_pins { dict unset tied_pins $pin }
  foreach {pin beside} $ties { dict set tied_pins $pin 1 }
}

# What the tool lacks, or would refuse halfway.
proc ::slackline::obstacles {} {
  foreach name [list cell_named net_at {*}$::slackline::lists] { variable $name }
  set faults [concat [missing_resources] [missing_modules]]
  foreach {name is spelling} $added_cells { lappend types [lindex $is 0] }
  foreach {name was is} $changed_cells { if {[is_logic $is]} { lappend types [lindex $is 0] } }
  foreach type [lsort -unique [lappend types]] {
    if {[find_type $type] eq "NULL"} { lappend faults "no library has the cell $type" }
  }
  foreach {pin beside} $ties {
    if {![info exists net_at($beside)] || $net_at($beside) eq "NULL"} { lappend faults "$beside is not tied" }
  }
  if {[llength $faults]} { return $faults }
  refusals [choose_hosts]
}

# The tool's nets that old_nets names, as the keys of a dictionary.
proc ::slackline::outgoing_nets {} {
  foreach name {old_nets net_at net_named pins_on} { variable $name }
  set nets {}
  foreach {name pins} $old_nets {
    if {[llength $pins]} {
      dict set nets $net_at([lindex $pins 0]) 1
    } elseif {[info exists net_named($name)] && ![info exists pins_on($net_named($name))]} {
      dict set nets $net_named($name) 1
    }
  }
  dict remove $nets NULL
}

# For each of new_nets: a spelling, and the tool's net of that name or NULL. A net keeps the name that the export
# gives it, unless a net that stays has that name here. So a port remains on the net that is named after it.
proc ::slackline::choose_hosts {} {
  foreach name {new_nets net_named pins_on} { variable $name }
  set outgoing [outgoing_nets]
  set hosts {}
  foreach {spelling rule pins} $new_nets {
    for {} 1 {append spelling _} {
      set name [plain $spelling]
      if {[info exists taken($name)]} continue
      set net [if {[info exists net_named($name)]} { whole_net $net_named($name) } else { list NULL }]
      if {$net eq "NULL"} break
      if {![info exists claimed($net)] && ([dict exists $outgoing $net] || ![info exists pins_on($net)])} break
    }
    set taken($name) 1
    set claimed($net) 1
    lappend hosts $spelling $net
  }
  return $hosts
}

# Returns what faults_after needs.
proc ::slackline::change_design {} {
  foreach name [list nested pin_named net_at net_named {*}$::slackline::lists] { variable $name }
  set hosts [if {[has_flat_nets]} choose_hosts]
  set outgoing [if {[has_flat_nets]} outgoing_nets]
  set old_wires [if {$nested} outgoing_wires]
  set tie_nets [lmap {pin beside} $ties { set net_at($beside) }]
  set tie_wires [lmap {pin beside} $ties { if {$nested} { wire_at $pin_named($beside) } }]
  release_nets [dict keys $outgoing]
  foreach name $unrouted { if {[info exists net_named($name)]} { drop_wiring $net_named($name) } }
  if {$nested} prepare_modules
  change_cells
  set nets [if {[has_flat_nets]} { connect_nets $hosts }]
  foreach {pin beside} $ties net $tie_nets wire $tie_wires {
    if {[has_flat_nets]} { connect $pin_named($pin) $net }
    if {$nested} { join_wire $pin_named($pin) $wire }
  }
  foreach pin $open_pins { disconnect $pin_named($pin) }
  drop_nets [dict keys [dict remove $outgoing {*}$nets]]
  if {!$nested} { return [list $nets $tie_nets {}] }
  supply_in_modules
  list $nets $tie_nets [rewire_modules $old_wires]
}

proc ::slackline::connect_nets {hosts} {
  foreach name {new_nets pin_named net_at} { variable $name }
  lmap {wanted rule pins} $new_nets {spelling net} $hosts {
    if {$net eq "NULL"} { set net [create_net $spelling] }
    set_rule $net $rule
    foreach pin $pins { if {$net_at($pin) ne $net} { connect $pin_named($pin) $net } }
    set net
  }
}

proc ::slackline::create_cell_at_home {name spelling type} {
  if {!$::slackline::nested} { return [create_cell $spelling $type] }
  set home [dict get $::slackline::homes $name]
  create_cell_in [module_of $home] $spelling [lindex $home 1] $type
}

proc ::slackline::change_cells {} {
  foreach name [list cell_named pin_named net_at {*}$::slackline::lists] { variable $name }
  foreach {name was} $removed_cells { if {[info exists cell_named($name)]} { drop_cell $cell_named($name) } }
  foreach {name was is} $changed_cells {
    if {![info exists cell_named($name)]} continue
    if {[lindex $was 0] ne [lindex $is 0]} { retype $cell_named($name) [find_type [lindex $is 0]] }
    place $cell_named($name) {*}[lrange $is 1 end]
  }
  foreach {name is spelling} $added_cells {
    set cell [set cell_named($name) [create_cell_at_home $name $spelling [find_type [lindex $is 0]]]]
    place $cell {*}[lrange $is 1 end]
    foreach {port pin} [pins_of $cell] {
      set pin_named($name/[plain $port]) $pin
      set net_at($name/[plain $port]) NULL
    }
  }
  foreach {cell pin net} $supplies { connect_supply $cell_named($cell) $pin $net }
  foreach {cell kind name} $members { add_member $cell_named($cell) $kind $name }
}
`;
