# Stands in for OpenROAD where there is none: tclsh openRoadStandIn.tcl SCRIPT.
# It has the part of the database that a change list needs, with OpenROAD's quirks:
#   - names keep the DEF's escapes, and a search for the unescaped name finds nothing
#   - a cell keeps its origin, so a mirrored one shifts when its type or orientation changes
#   - a new cell's supply pins are open, even under ( * VDD )
#   - a fixed cell cannot move, and dont_touch bars any edit
#   - make_net appends a counter, and connect_pin only warns of a missing net
# The tests run on the real program too where it is on the PATH, which keeps the two alike.

oo::class create Named {
  variable name kept
  constructor {own} { set name $own; set kept 0 }
  method getName {} { return $name }
  method isDoNotTouch {} { return $kept }
  method setDoNotTouch {value} { set kept $value }
  method guard {} { if {$kept} { error "$name is dont_touch" } }
  method field {field args} { my variable $field; set $field {*}$args }
}

# Gives a class getters, such as getNet for the field Net.
proc fields {class args} {
  foreach {field initial} $args {
    oo::define $class method get$field {} "my variable $field; if {\[info exists $field\]} { set $field } else { list {*}{$initial} }"
  }
}

foreach class {Master Net Pin Inst Group Region} { oo::class create $class { superclass Named } }
fields Master MTerms {} Size {0 0}
fields Net Wire NULL NonDefaultRule NULL SigType SIGNAL Pins {} Special 0
fields Pin Net NULL MTerm NULL Inst NULL SigType SIGNAL Special 0
fields Inst Master NULL ITerms {} Origin {0 0} Orient R0 PlacementStatus NONE Group NULL Region NULL
oo::define Group method addInst {inst} { $inst field Group [self] }
oo::define Region method addInst {inst} { $inst field Region [self] }

oo::define Net {
  method isSpecial {} { my getSpecial }
  method setNonDefaultRule {rule} { my field NonDefaultRule $rule }
  method getITerms {} { lmap pin [dict keys [my getPins]] { if {[$pin getInst] eq "NULL"} continue; set pin } }
  method getBTerms {} { lmap pin [dict keys [my getPins]] { if {[$pin getInst] ne "NULL"} continue; set pin } }
}

oo::define Pin {
  method isSpecial {} { my getSpecial }
  method setSpecial {} { my field Special 1 }
  method disconnect {} {
    if {[set net [my getNet]] eq "NULL"} return
    if {[my getInst] ne "NULL"} { [my getInst] guard }
    $net guard
    $net field Pins [dict remove [$net getPins] [self]]
    my field Net NULL
  }
  method connect {net} {
    $net guard
    my disconnect
    $net field Pins [dict replace [$net getPins] [self] 1]
    my field Net $net
  }
}

oo::define Inst {
  method isPlaced {} { expr {[my getPlacementStatus] ni {NONE UNPLACED}} }
  method isFixed {} { expr {[my getPlacementStatus] in {FIRM LOCKED COVER}} }
  method setPlacementStatus {status} { my field PlacementStatus $status }
  method findITerm {name} { foreach pin [my getITerms] { if {[$pin getName] eq $name} { return $pin } }; return NULL }
  method swapMaster {master} { my guard; my field Master $master; return 1 }
  method cornerOffset {} {
    lassign [[my getMaster] getSize] width height
    list [expr {[my getOrient] in {MY R180} ? -$width : 0}] [expr {[my getOrient] in {MX R180} ? -$height : 0}]
  }
  method getLocation {} { lmap origin [my getOrigin] offset [my cornerOffset] { expr {$origin + $offset} } }
  method setLocation {args} {
    if {[my isFixed]} { error "[my getName] is fixed" }
    my field Origin [lmap corner $args offset [my cornerOffset] { expr {$corner - $offset} }]
  }
  method setOrient {orientation} {
    if {[my isFixed] && $orientation ne [my getOrient]} { error "[my getName] is fixed" }
    my field Orient $orientation
  }
}

foreach kind {Master Inst Net BTerm Group Region NonDefaultRule} { set all($kind) {} }
proc find {kind name} { if {[dict exists $::all($kind) $name]} { dict get $::all($kind) $name } else { list NULL } }
proc make {kind class name} {
  if {[find $kind $name] ne "NULL"} { return NULL }
  dict set ::all($kind) $name [set object [$class new $name]]
  return $object
}
proc forget {kind object} { dict unset ::all($kind) [$object getName]; $object destroy }

# One object serves as the database, its library, its technology and its block.
oo::object create database
foreach kind [array names all] {
  oo::objdefine database forward find$kind find $kind
  oo::objdefine database method get${kind}s {} "dict values \$::all($kind)"
}
oo::objdefine database {
  method getLibs {} { self }
  method hasHierarchy {} { return 0 }
  method getDbUnitsPerMicron {} { return $::per_micron }
}

namespace eval ord { foreach name {get_db get_db_block get_db_tech} { proc $name {} { return ::database } } }
namespace eval odb {
  proc dbNet_create {block name} { make Net Net $name }
  proc dbWire_destroy {wire} { $wire field Wire NULL }
  proc dbInst_create {block master name} {
    if {[set inst [make Inst Inst $name]] eq "NULL"} { return NULL }
    $inst field Master $master
    $inst field ITerms [lmap term [$master getMTerms] {
      set pin [Pin new [$term getName]]
      $pin field MTerm $term
      $pin field Inst $inst
      set pin
    }]
    return $inst
  }
  proc dbInst_destroy {inst} {
    $inst guard
    foreach pin [$inst getITerms] { $pin disconnect; $pin destroy }
    forget Inst $inst
  }
  proc dbNet_destroy {net} {
    $net guard
    foreach port [$net getBTerms] { forget BTerm $port }
    foreach pin [$net getITerms] { $pin disconnect }
    forget Net $net
  }
}

proc read_liberty {file} {}
proc make_net {name} { make Net Net $name[incr ::net_counter] }
proc replace_cell {name type} { [find Inst $name] swapMaster [find Master $type] }
proc connect_pin {net pin} {
  if {[find Net $net] eq "NULL"} { return [puts "\[WARNING\] net $net not found."] }
  [[find Inst [file dirname $pin]] findITerm [file tail $pin]] connect [find Net $net]
}

proc text_of {file} { set channel [open $file]; try { regsub -all -line {^\s*#.*} [read $channel] {} } finally { close $channel } }
proc after_word {words word {count 1}} {
  if {[set at [lsearch -exact $words $word]] >= 0} { lrange $words $at+1 $at+$count }
}

proc read_lef {file} {
  foreach line [split [text_of $file] \n] {
    lassign [regexp -all -inline {\S+} $line] keyword first second third
    if {$keyword eq "DATABASE"} { set ::per_micron $second }
    if {$keyword eq "MACRO"} { set master [make Master Master $first] }
    if {![info exists master]} continue
    if {$keyword eq "SIZE"} { $master field Size [lmap side [list $first $third] { expr {round($side * $::per_micron)} }] }
    if {$keyword eq "PIN"} { $master field MTerms [list {*}[$master getMTerms] [Named new $first]] }
  }
}

proc read_def {file} {
  set text [text_of $file]
  regexp {MICRONS (\d+)} $text -> units
  set ::def_scale [expr {$::per_micron / $units}]
  foreach section {NONDEFAULTRULES REGIONS COMPONENTS PINS SPECIALNETS NETS GROUPS} {
    if {![regexp "(?w)^$section \\d+ ;(.*)^END $section" $text -> items]} continue
    foreach item [lrange [split $items {;}] 0 end-1] {
      set words [regexp -all -inline {\S+} $item]
      read_$section [lindex $words 1] [lrange $words 2 end]
    }
  }
}

proc read_NONDEFAULTRULES {name words} { make NonDefaultRule Named $name }
proc read_REGIONS {name words} { make Region Region $name }

proc read_GROUPS {name words} {
  set group [make Group Group $name]
  foreach pattern [lrange $words 0 [lsearch -exact $words +]-1] {
    foreach inst [dict values [dict filter $::all(Inst) key [string map {\\ \\\\ [ \\[ ] \\]} $pattern]]] { $group addInst $inst }
  }
}

proc read_COMPONENTS {name words} {
  set inst [odb::dbInst_create database [find Master [lindex $words 0]] $name]
  foreach region [after_word $words REGION] { [find Region $region] addInst $inst }
  foreach {word status} {PLACED PLACED FIXED FIRM} {
    lassign [after_word $words $word 5] -> x y -> orientation
    if {$x eq ""} continue
    $inst setOrient [dict get {N R0 S R180 FN MY FS MX} $orientation]
    $inst setLocation [expr {$x * $::def_scale}] [expr {$y * $::def_scale}]
    $inst setPlacementStatus $status
  }
}

proc net_called {name} { make Net Net $name; find Net $name }

proc read_PINS {name words} {
  set port [make BTerm Pin $name]
  foreach use [after_word $words USE] { $port field SigType $use }
  $port connect [net_called [lindex [after_word $words NET] 0]]
}

proc read_SPECIALNETS {name words} { read_NETS $name $words 1 }

proc read_NETS {name words {is_special 0}} {
  set net [net_called $name]
  if {$is_special} { $net field Special 1 } elseif {"ROUTED" in $words} { $net field Wire $net }
  foreach use [after_word $words USE] { $net field SigType $use }
  foreach rule [after_word $words NONDEFAULTRULE] { $net setNonDefaultRule [find NonDefaultRule $rule] }
  foreach {open owner term close} $words {
    if {$open ne "("} break
    if {$owner eq "PIN"} continue
    foreach inst [expr {$owner eq "*" ? [database getInsts] : [list [find Inst $owner]]}] {
      if {[set pin [$inst findITerm $term]] eq "NULL"} continue
      $pin connect $net
      if {$is_special} { $pin setSpecial }
    }
  }
}

source [lindex $argv 0]
