/**
 * The edits in OpenROAD, on its database. Its commands for them will not do: `make_net` changes the name,
 * `connect_pin` only warns of a failure, and `place_inst` takes names and places in other forms than a DEF.
 */
export const OPENROAD = String.raw`namespace eval ::slackline::openroad {}

proc ::slackline::openroad::open_design {} {
  variable block [ord::get_db_block]
  if {$block eq "NULL"} { error "Slackline: no design is loaded." }
  variable per_micron [$block getDbUnitsPerMicron]
  variable masters {}
  foreach library [[ord::get_db] getLibs] {
    foreach master [$library getMasters] { dict set masters [::slackline::plain [$master getName]] $master }
  }
}

proc ::slackline::openroad::all_cells {} {
  variable block
  set cells {}
  foreach cell [$block getInsts] { lappend cells [$cell getName] [[$cell getMaster] getName] $cell }
  return $cells
}

proc ::slackline::openroad::all_ports {} {
  variable block
  set ports {}
  foreach port [$block getBTerms] {
    if {[$port getSigType] ni {POWER GROUND} || [dict exists $::slackline::tied_pins [::slackline::plain [$port getName]]]} {
      lappend ports [$port getName] $port
    }
  }
  return $ports
}

proc ::slackline::openroad::pins_of {cell} {
  set pins {}
  foreach pin [$cell getITerms] { lappend pins [[$pin getMTerm] getName] $pin }
  return $pins
}

proc ::slackline::openroad::all_nets {} { variable block; $block getNets }
proc ::slackline::openroad::net_of {pin} { $pin getNet }
proc ::slackline::openroad::whole_net {net} { return $net }
proc ::slackline::openroad::net_name {net} { $net getName }

proc ::slackline::openroad::place_of {cell} {
  variable per_micron
  set units $::slackline::units
  if {!$units} return
  if {![$cell isPlaced]} { return unplaced }
  set corner [lmap value [$cell getLocation] { expr {int(double($value) * $units / $per_micron)} }]
  list {*}$corner [$cell getOrient] [expr {[$cell isFixed] ? "fixed" : "placed"}]
}

# The database keeps a cell's origin, so the corner is set last, and also after a change of type.
proc ::slackline::openroad::place {cell {x ""} {y ""} {orientation ""} {status ""}} {
  variable per_micron
  if {$y eq ""} return
  set fixed [expr {[$cell isFixed] ? [$cell getPlacementStatus] : "FIRM"}]
  $cell setPlacementStatus PLACED
  $cell setOrient $orientation
  $cell setLocation {*}[lmap value [list $x $y] { expr {round(double($value) * $per_micron / $::slackline::units)} }]
  if {$status eq "fixed"} { $cell setPlacementStatus $fixed }
}

proc ::slackline::openroad::find_type {name} {
  variable masters
  if {[dict exists $masters $name]} { dict get $masters $name } else { list NULL }
}

proc ::slackline::openroad::create_cell {name type} { variable block; odb::dbInst_create $block $type $name }
proc ::slackline::openroad::retype {cell type} { $cell swapMaster $type }
proc ::slackline::openroad::drop_cell {cell} { odb::dbInst_destroy $cell }
proc ::slackline::openroad::create_net {name} { variable block; odb::dbNet_create $block $name }
proc ::slackline::openroad::connect {pin net} { $pin connect $net }
proc ::slackline::openroad::disconnect {pin} { $pin disconnect }

proc ::slackline::openroad::drop_nets {nets} {
  foreach net $nets { if {![llength [$net getITerms]] && ![llength [$net getBTerms]]} { odb::dbNet_destroy $net } }
}

proc ::slackline::openroad::drop_wiring {net} {
  if {[$net getWire] ne "NULL"} { odb::dbWire_destroy [$net getWire] }
}

proc ::slackline::openroad::release_nets {nets} { foreach net $nets { drop_wiring $net } }

proc ::slackline::openroad::find_rule {name} {
  variable block
  set rule [$block findNonDefaultRule $name]
  if {$rule eq "NULL"} { [ord::get_db_tech] findNonDefaultRule $name } else { set rule }
}

proc ::slackline::openroad::set_rule {net rule} { if {$rule ne ""} { $net setNonDefaultRule [find_rule $rule] } }
proc ::slackline::openroad::has_rule {net rule} { expr {$rule eq "" || [$net getNonDefaultRule] eq [find_rule $rule]} }

# Liberty may have a well's pin that the LEF leaves out.
proc ::slackline::openroad::connect_supply {cell pin name} {
  if {[$cell findITerm $pin] eq "NULL"} return
  set net $::slackline::net_named($name)
  [$cell findITerm $pin] connect $net
  if {[$net isSpecial]} { [$cell findITerm $pin] setSpecial }
}

proc ::slackline::openroad::is_supplied {cell pin name} {
  expr {[$cell findITerm $pin] eq "NULL" || [[$cell findITerm $pin] getNet] eq $::slackline::net_named($name)}
}

proc ::slackline::openroad::find_home {kind name} { variable block; $block find[string totitle $kind] $name }
proc ::slackline::openroad::add_member {cell kind name} { [find_home $kind $name] addInst $cell }
proc ::slackline::openroad::is_member {cell kind name} {
  expr {[$cell get[string totitle $kind]] eq [find_home $kind $name]}
}

proc ::slackline::openroad::missing_resources {} {
  set faults {}
  if {[array size ::slackline::module_named] > 1 && !$::slackline::nested} {
    lappend faults "the design is linked with -hier, but Slackline was not given its Verilog"
  }
  foreach {cell pin net} $::slackline::supplies {
    if {![info exists ::slackline::net_named($net)]} { lappend faults "there is no supply net $net" }
  }
  foreach {cell kind name} $::slackline::members {
    if {[find_home $kind $name] eq "NULL"} { lappend faults "there is no $kind $name" }
  }
  foreach {spelling rule pins} $::slackline::new_nets {
    if {$rule ne "" && [find_rule $rule] eq "NULL"} { lappend faults "there is no non-default rule $rule" }
  }
  lsort -unique $faults
}

proc ::slackline::openroad::pin_names {type} { lsort [lmap pin [$type getMTerms] { $pin getName }] }

# The database refuses to edit what is dont_touch, and to swap cells whose supply pins differ.
proc ::slackline::openroad::refusals {hosts} {
  namespace upvar ::slackline cell_named cell_named net_at net_at
  set faults {}
  set edited [dict keys [::slackline::outgoing_nets]]
  set pins $::slackline::open_pins
  foreach {name was} $::slackline::removed_cells {
    if {[info exists cell_named($name)]} { lappend edited $cell_named($name) }
  }
  foreach {name was is} $::slackline::changed_cells {
    if {[lindex $was 0] eq [lindex $is 0]} continue
    lappend edited $cell_named($name)
    if {[pin_names [$cell_named($name) getMaster]] ne [pin_names [find_type [lindex $is 0]]]} {
      lappend faults "$name cannot become a [lindex $is 0], whose LEF pins differ"
    }
  }
  foreach {pin beside} $::slackline::ties { lappend pins $pin; lappend edited $net_at($beside) }
  foreach {wanted rule members} $::slackline::new_nets {spelling net} $hosts {
    foreach pin $members { if {[info exists net_at($pin)] && $net_at($pin) ne $net} { lappend pins $pin } }
  }
  foreach pin $pins {
    set owner [string range $pin 0 [string last / $pin]-1]
    if {[info exists cell_named($owner)]} { lappend edited $cell_named($owner) }
  }
  foreach object [lsort -unique $edited] {
    if {[$object isDoNotTouch]} { lappend faults "[$object getName] is dont_touch" }
  }
  lsort $faults
}
`;
