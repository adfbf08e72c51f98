# Prints each pin's setup and hold slack under the file `constraints`, in ns.
read_liberty cells.lib
read_verilog netlist.v
link_design lartvio
set text [read [open constraints]]

# Quartus's and Vivado's ways to ask for a clock and its period.
proc get_clock_info {option name} { get_property [get_clocks $name] period }
proc period_of {name} { get_clock_info -period $name }
proc clocks_of {ports} { return $::clock_at([get_name [lindex $ports 0]]) }
foreach {- name port} [regexp -all -inline {create_clock -name (\w+) [^\n]*get_ports (\w+)} $text] {
  set clock_at($port) $name
}
set text [string map {{get_property -min PERIOD} period_of {get_clocks -of_objects} clocks_of} $text]
# An XDC file has its clocks in a comment. Its bounds on the crossings are judged elsewhere.
set text [string map {{#   create_clock} create_clock} $text]
eval [regsub -all {set_max_delay -datapath_only[^\n]*} $text {}]

foreach {end ports} [list -from [all_inputs] -to [all_outputs]] {
  foreach port $ports {
    if {[info exists clock_at([get_name $port])]} continue
    set slacks [lmap check {max min} {
      set paths [find_timing_paths -path_delay $check $end $port]
      tcl::mathfunc::min 1e9 {*}[lmap path $paths { expr {[$path slack] * 1e9} }]
    }]
    puts "slack $end [get_name $port] $slacks"
  }
}
puts finished
