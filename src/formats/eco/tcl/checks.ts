/** Reads the tool's design, and compares it with the plan. Each `*_faults` returns a list of sentences. */
export const CHECKS = String.raw`# Indexes the design by plain names. The tool's own queries would take a name for a pattern.
proc ::slackline::survey {} {
  variable signal_pins
  variable tied_pins
  foreach name {cell_named state_of pin_named net_named net_at pins_on} { variable $name; array unset $name }
  set pins {}
  foreach {name pin} [all_ports] { lappend pins [plain $name] $pin }
  foreach {name type cell} [all_cells] {
    set name [plain $name]
    set type [plain $type]
    set cell_named($name) $cell
    set state_of($name) [list $type {*}[place_of $cell]]
    if {![dict exists $signal_pins $type]} continue
    set wanted [dict get $signal_pins $type]
    foreach {port pin} [pins_of $cell] {
      set port [plain $port]
      if {$port in $wanted} { lappend pins $name/$port $pin }
    }
  }
  foreach {name pin} $pins {
    set pin_named($name) $pin
    set net [set net_at($name) [net_of $pin]]
    if {$net ne "NULL" && ![dict exists $tied_pins $name]} { lappend pins_on($net) $name }
  }
  foreach net [concat [array names pins_on] [all_nets]] { set net_named([plain [net_name $net]]) $net }
}

proc ::slackline::checksum {text} { zlib crc32 [zlib crc32 [encoding convertto utf-8 $text]] }

proc ::slackline::total {texts} {
  set sum 0
  foreach text $texts { incr sum [checksum $text] }
  expr {$sum % 4294967296}
}

# Fill and tap cells, which have no signal pins, are part of the placement alone.
proc ::slackline::is_logic {state} {
  variable signal_pins
  expr {![dict exists $signal_pins [lindex $state 0]] || [llength [dict get $signal_pins [lindex $state 0]]]}
}

proc ::slackline::fingerprint {} {
  variable units
  variable state_of
  variable pins_on
  set texts {cells {} nets {}}
  if {$units} { dict set texts places {} }
  foreach {name state} [array get state_of] {
    if {[is_logic $state]} { dict lappend texts cells "$name [lindex $state 0]" }
    if {$units} { dict lappend texts places "$name [join $state]" }
  }
  foreach {net pins} [array get pins_on] { if {[llength $pins] > 1} { dict lappend texts nets [total $pins] } }
  dict map {aspect list} $texts { list [llength $list] [total $list] }
}

proc ::slackline::fingerprint_faults {moment} {
  variable expected
  set words {
    cells {"logic cells" "a cell has another name or type"}
    nets {"nets of several pins" "a net joins other pins"}
    places {"components" "a cell has another place, orientation or status"}
  }
  set faults {}
  dict for {aspect found} [fingerprint] {
    lassign [dict get $expected $moment $aspect] count sum
    lassign [dict get $words $aspect] things difference
    if {[lindex $found 0] != $count} {
      lappend faults "there are [lindex $found 0] $things instead of $count"
    } elseif {[lindex $found 1] != $sum} {
      lappend faults "by the checksum of all $things, $difference"
    }
  }
  return $faults
}

proc ::slackline::cell_faults {name state} {
  variable units
  variable state_of
  if {![info exists state_of($name)]} { return [if {$units || [is_logic $state]} { list "there is no cell $name" }] }
  if {$state_of($name) ne $state} { list "$name is ([join $state_of($name)]) instead of ([join $state])" }
}

proc ::slackline::net_faults {name pins} {
  variable net_at
  variable pins_on
  foreach pin $pins { if {![info exists net_at($pin)]} { return [list "$pin is missing, or its cell has another type"] } }
  if {![llength $pins]} return
  set first [lindex $pins 0]
  set found [if {[info exists pins_on($net_at($first))]} { set pins_on($net_at($first)) } else { list $first }]
  foreach pin $pins {
    if {$pin ne $first && ($net_at($pin) eq "NULL" || $net_at($pin) ne $net_at($first))} {
      return [list "the net $name does not join $pin and $first"]
    }
    set listed($pin) 1
  }
  foreach pin $found { if {![info exists listed($pin)]} { return [list "the net $name also reaches $pin"] } }
}

proc ::slackline::faults_before {} {
  foreach name [list cell_named {*}$::slackline::lists] { variable $name }
  set faults {}
  foreach {name was} $removed_cells { lappend faults {*}[cell_faults $name $was] }
  foreach {name was is} $changed_cells { lappend faults {*}[cell_faults $name $was] }
  foreach {name is spelling} $added_cells {
    if {[info exists cell_named($name)]} { lappend faults "there is a cell $name already" }
  }
  foreach {name pins} $old_nets { lappend faults {*}[net_faults $name $pins] }
  concat $faults [fingerprint_faults before]
}

# Nets are the tool's, in the order of new_nets; tie_nets likewise. Hosts has its wire for each of the plan's.
proc ::slackline::faults_after {nets tie_nets hosts} {
  foreach name [list cell_named net_at {*}$::slackline::lists] { variable $name }
  set faults {}
  foreach {name was} $removed_cells {
    if {[info exists cell_named($name)] && $name ni $added_cells} { lappend faults "$name is still there" }
  }
  foreach {name was is} $changed_cells { lappend faults {*}[cell_faults $name $is] }
  foreach {name is spelling} $added_cells { lappend faults {*}[cell_faults $name $is] }
  foreach {spelling rule pins} $new_nets net $nets {
    lappend faults {*}[net_faults [plain $spelling] $pins]
    if {![has_rule $net $rule]} { lappend faults "the net [plain $spelling] lacks the rule $rule" }
  }
  foreach {pin beside} $ties net $tie_nets {
    if {![info exists net_at($pin)] || $net_at($pin) ne $net} { lappend faults "$pin is not tied" }
  }
  if {[llength $faults]} { return $faults }
  foreach {cell pin net} $supplies {
    if {![is_supplied $cell_named($cell) $pin $net]} { lappend faults "$cell/$pin is not on $net" }
  }
  foreach {cell kind name} $members {
    if {![is_member $cell_named($cell) $kind $name]} { lappend faults "$cell is not in the $kind $name" }
  }
  concat $faults [if {$::slackline::nested} { module_faults $hosts }] [fingerprint_faults after]
}

proc ::slackline::stop_on {faults verdict} {
  if {![llength $faults]} return
  set more [expr {[llength $faults] > 5 ? "; and [expr {[llength $faults] - 5}] more" : ""}]
  error "Slackline: $verdict: [join [lrange $faults 0 4] {; }]$more."
}
`;
