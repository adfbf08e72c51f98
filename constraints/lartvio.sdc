# Timing constraints, for the design `lart`. Written by `lartvio emit`.
create_clock -name bus -period 9.042 [get_ports bus_clock]
create_clock -name capture -period 37.037 [get_ports dec_clock]
create_clock -name display -period 37.037 [get_ports enc_clock]

# The clocks are unrelated. Everything that crosses ends in a cdc_ register or in the FIFO's RAM.
# A bound, unlike a false path, keeps the bits of a Gray-coded count within a clock of each other.
foreach from {bus capture display} {
  foreach to {bus capture display} {
    if {$from ne $to} {
      set_max_delay 9.0 -from [get_clocks $from] -to [get_clocks $to]
      set_false_path -hold -from [get_clocks $from] -to [get_clocks $to]
    }
  }
}

# The host times these.
set_false_path -from [get_ports {scl sda}]
set_false_path -to [get_ports {scl sda}]
set_false_path -to [get_ports {irq}]
set_false_path -to [get_ports {dec_clock_enable dec_reset_n}]

# The DRAM timing is worked out for 2 to 7 ns from clock to pin, and 3 ns of setup.
set_output_delay -clock bus -max [expr {[get_clock_info -period bus] - 7.0}] [get_ports {a[*] d[*] nras[*] ncas[*] nwe noe ncs2 ncs3 mbreq}]
set_output_delay -clock bus -min -2.0 [get_ports {a[*] d[*] nras[*] ncas[*] nwe noe ncs2 ncs3 mbreq}]
set_input_delay -clock bus -max [expr {[get_clock_info -period bus] - 3.0}] [get_ports {d[*]}]
set_input_delay -clock bus -min 0.0 [get_ports {d[*]}]

# These are synchronised, or steady for clocks before they are used.
set_false_path -from [get_ports {reset_n mbgnt a[*] nwe}]

# D must float within 13 ns of the end of a register read.
set_false_path -from [get_ports {noe ncs2}] -to [get_clocks bus]
set_max_delay 13.0 -from [get_ports {noe ncs2}] -to [get_ports {d[*]}]

# No data sheet figure was at hand for the source's outputs; this leaves 12 ns of setup.
set_input_delay -clock capture -max [expr {[get_clock_info -period capture] - 12.0}] [get_ports {dec_data[*] dec_lock}]
set_input_delay -clock capture -min 2.0 [get_ports {dec_data[*] dec_lock}]

# ADV7171: data setup 3.5 ns and hold 4 ns; its sync outputs are valid within 16 ns.
set_output_delay -clock display -max 3.5 [get_ports {enc_data[*]}]
set_output_delay -clock display -min -4.0 [get_ports {enc_data[*]}]
set_input_delay -clock display -max 16.0 [get_ports {enc_hsync_n enc_vsync_n}]
set_input_delay -clock display -min 0.0 [get_ports {enc_hsync_n enc_vsync_n}]
set_false_path -to [get_ports {enc_hsync_n enc_vsync_n}]
set_false_path -to [get_ports {enc_clock_enable enc_reset_n}]
