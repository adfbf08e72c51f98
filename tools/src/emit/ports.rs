//! What each port of the parts is for, and what to do with one that the board has no use for.

const NEEDED: &str = "Needed";
const OPEN: &str = "Leave open";
const LOW: &str = "Tie low";
const HIGH: &str = "Tie high";
const PULLED_UP: &str = "Keep the pull-up";

/// A name, or the start of some before a `*`. The first that fits counts.
#[rustfmt::skip]
const PORTS: &[(&str, &str, &str)] = &[
    ("irq", "The interrupt: a level, active high", "Leave open; the driver polls"),
    ("scl", "I2C's clock, to the source's and the sink's chips. Open drain, with a pull-up.", PULLED_UP),
    ("sda", "I2C's data. Open drain, with a pull-up.", PULLED_UP),
    ("dec_clock_enable", "High while the source's chips are to have their clock", OPEN),
    ("dec_reset_n", "The reset of the source's chips, active low", OPEN),

    ("bus_clock", "The clock of the bus and the registers", NEEDED),
    ("reset_n", "The system's reset, active low. LART's bus then floats at once.", HIGH),
    ("mbreq", "Asks the SA-1100 for the bus. It needs a pull-down that outweighs the FPGA's pull-up.", NEEDED),
    ("mbgnt", "The SA-1100's grant", NEEDED),
    ("a", "The memory bus's address", NEEDED),
    ("d", "The memory bus's data", NEEDED),
    ("nras", "Each DRAM bank's row strobe, with a pull-up", NEEDED),
    ("ncas", "Each byte's column strobe, with a pull-up", NEEDED),
    ("nwe", "Write enable, with a pull-up", NEEDED),
    ("noe", "Output enable, with a pull-up", NEEDED),
    ("ncs2", "The static bank that selects the registers, with a pull-up", NEEDED),
    ("ncs3", "The next static bank, held high while the core has the bus", PULLED_UP),

    ("clk", "The clock of the scripts and of I2C", NEEDED),
    ("source_ready", "For an LED: high once the source's chip has answered and been set up", OPEN),
    ("locked", "For an LED: high while the screen is locked to the source", OPEN),

    ("aclk", "The clock of both AXI buses", NEEDED),
    ("aresetn", "Their reset, synchronous and active low. Reset the interconnect with it.", NEEDED),
    ("m_axi_awid", "AXI4 to memory: a write's ID, always 0", OPEN),
    ("m_axi_bid", "AXI4 to memory: its response's ID", LOW),
    ("m_axi_awlock", "AXI4 to memory: never exclusive", OPEN),
    ("m_axi_arlock", "AXI4 to memory: never exclusive", OPEN),
    ("m_axi_awcache", "AXI4 to memory: always 0011", OPEN),
    ("m_axi_arcache", "AXI4 to memory: always 0011", OPEN),
    ("m_axi_awprot", "AXI4 to memory: always 0", OPEN),
    ("m_axi_arprot", "AXI4 to memory: always 0", OPEN),
    ("m_axi_aw*", "AXI4 to memory: a write's address. INCR bursts of up to 256 words, within 1 KiB. A transfer is a whole beat or 32 bits.", NEEDED),
    ("m_axi_w*", "AXI4 to memory: write data", NEEDED),
    ("m_axi_b*", "AXI4 to memory: a write's response", NEEDED),
    ("m_axi_ar*", "AXI4 to memory: a read's address. Bursts as for writes.", NEEDED),
    ("m_axi_r*", "AXI4 to memory: read data, sorted by its ID", NEEDED),
    ("s_axil_awprot", "AXI4-Lite: ignored", LOW),
    ("s_axil_arprot", "AXI4-Lite: ignored", LOW),
    ("s_axil_*", "AXI4-Lite from the CPU: 4 KiB of registers, in whole words", NEEDED),

    ("dec_clock", "The decoder's LLC", NEEDED),
    ("dec_data", "Its data: BT.656", NEEDED),
    ("dec_lock", "Its RTS0, high while it is locked, with a pull-down", "Tie high; frames without a signal then pass as good"),
    ("adc_clock", "The ADC's sample clock", NEEDED),
    ("adc_data", "Its samples, unsigned", NEEDED),
    ("sep_hsync_n", "The sync separator's line sync, active low", NEEDED),
    ("sep_vsync_n", "Its vertical sync, active low", NEEDED),
    ("sep_odd", "Its ODD/EVEN, high in the first field", NEEDED),
    ("sep_no_signal", "High while it has no signal", LOW),
    ("cam_xclk", "The camera's master clock, divided from the bus clock", NEEDED),
    ("cam_pclk", "The camera's pixel clock. Its other pins are sampled as this rises.", NEEDED),
    ("cam_data", "Its D0 to D7", NEEDED),
    ("cam_href", "Active during a line's bytes", NEEDED),
    ("cam_vsync", "Active between frames", NEEDED),
    ("rx_clock", "The DVI receiver's pixel clock", NEEDED),
    ("rx_data", "Its pixel, with red in the top byte", NEEDED),
    ("rx_de", "High during a line's pixels", NEEDED),
    ("rx_hsync", "Line sync, of either polarity", NEEDED),
    ("rx_vsync", "Frame sync, of either polarity", NEEDED),
    ("rx_detect", "High while the receiver has a signal: the TFP401's SCDT", HIGH),
    ("rx_scl", "DDC's clock from the computer, through a level shifter", HIGH),
    ("rx_sda", "DDC's data, for the EDID that the core serves. Open drain, through a level shifter.", PULLED_UP),
    ("rx_hot_plug", "High while the EDID is served, through a level shifter", OPEN),
    ("s_axis_aclk", "The clock of the stream in", NEEDED),
    ("m_axis_aclk", "The clock of the stream out", NEEDED),
    ("s_axis_aresetn", "Its reset, synchronous and active low", HIGH),
    ("m_axis_aresetn", "Its reset, synchronous and active low", HIGH),
    ("s_axis_tdata", "A pixel: R, B and G, from the top byte down", NEEDED),
    ("m_axis_tdata", "A pixel: R, B and G, from the top byte down", NEEDED),
    ("s_axis_tuser", "High with a frame's first pixel", NEEDED),
    ("m_axis_tuser", "High with a frame's first pixel", OPEN),
    ("s_axis_tlast", "High with a line's last pixel", NEEDED),
    ("m_axis_tlast", "High with a line's last pixel", OPEN),
    ("s_axis_t*", "The stream's handshake", NEEDED),
    ("m_axis_t*", "The stream's handshake. TREADY alone sets the pace.", NEEDED),

    ("enc_clock", "The ADV7171's clock", NEEDED),
    ("enc_data", "Its P0 to P7: Cb, Y, Cr, Y", NEEDED),
    ("enc_clock_enable", "High while it is to have its clock", OPEN),
    ("enc_reset_n", "Its reset, active low", OPEN),
    ("enc_hsync_n", "Its line sync, active low", "Only with embedded codes"),
    ("enc_vsync_n", "Its field sync, active low", "Only with embedded codes"),
    ("pixel_clock", "The mode's pixel clock, from your PLL", NEEDED),
    ("pixel_clock_enable", "High while that PLL is to run", OPEN),
    ("tmds_clock", "The clock lane's word, for the serialiser", NEEDED),
    ("tmds_*", "A lane's word, for the serialiser: 0 is blue, 1 green and 2 red", NEEDED),
    ("i2s_bck", "The sound's bit clock, from its ADC: 32 to 64 times the sample rate", LOW),
    ("i2s_lrck", "Its word clock, low for the left channel", LOW),
    ("i2s_data", "Its samples, in the format of I2S", LOW),
    ("hot_plug", "High while a monitor is plugged in, through a level shifter, with a pull-down", HIGH),
    ("ddc_scl", "DDC's clock, for the monitor's EDID. Open drain, through a level shifter.", PULLED_UP),
    ("ddc_sda", "DDC's data. Open drain, through a level shifter.", PULLED_UP),
    ("lvds_clock", "The clock lane's word, for the serialiser", NEEDED),
    ("lvds_3", "The last lane's word, for the serialiser", "Leave open, for a panel of 18 bits"),
    ("lvds_*", "A lane's word, for the serialiser", NEEDED),
    ("panel_clock", "The panel's clock. The edge that it samples on is in the middle of the data.", NEEDED),
    ("panel_rgb", "A pixel, with red in the top byte. A panel of 18 bits takes the top six of each colour.", NEEDED),
    ("panel_de", "Active during a line's pixels", "Leave open, if the panel goes by the syncs"),
    ("panel_hsync", "Line sync", "Leave open, if the panel goes by DE"),
    ("panel_vsync", "Frame sync", "Leave open, if the panel goes by DE"),
    ("panel_power", "High while the panel is to have its supply", OPEN),
    ("panel_backlight", "The backlight's PWM, active high", OPEN),
    ("lcd_data", "The 8080 bus: commands, and pixels as RGB565. Tie the panel's nRD high.", NEEDED),
    ("lcd_dc", "High for data, low for a command", NEEDED),
    ("lcd_cs_n", "The panel's select, active low", NEEDED),
    ("lcd_wr_n", "The panel takes a write as this rises", NEEDED),
    ("lcd_reset_n", "The panel's reset, active low", NEEDED),
    ("lcd_te", "The panel's tearing-effect pin", LOW),
];

/// A pin's purpose, and what to do if it is not used.
pub fn about(pin: &str) -> Option<(&'static str, &'static str)> {
    let fits = |pattern: &str| {
        pattern
            .strip_suffix('*')
            .map_or(pattern == pin, |start| pin.starts_with(start))
    };
    let (_, purpose, unused) = PORTS.iter().find(|(pattern, ..)| fits(pattern))?;
    Some((purpose, unused))
}
