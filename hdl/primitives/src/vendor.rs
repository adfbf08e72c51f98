//! The vendors' own output cells. Each sends its lowest bit first.

use crate::language::*;

/// Declares a block that is so much Verilog.
macro_rules! cell {
    ($(#[$about:meta])* $name:ident $module:literal { $($port:ident: $way:ident $type:ty),* } $code:literal) => {
        $(#[$about])*
        #[derive(LogicBlock, Default)]
        pub struct $name { $(pub $port: Signal<$way, $type>),* }

        impl Logic for $name {
            fn update(&mut self) {}

            fn hdl(&self) -> Verilog {
                Verilog::Blackbox(BlackBox { name: $module.into(), code: $code.into() })
            }
        }
    };
}

cell! {
    /// The ECP5's ODDRX1F, in place of a [`DdrOut`](crate::prelude::DdrOut). Every pin has one.
    Ecp5Ddr "ecp5_ddr" { clock: In Clock, clear_n: In Bit, first: In Bit, second: In Bit, q: Out Bit }
    "ODDRX1F ddr (.SCLK(clock), .RST(!clear_n), .D0(first), .D1(second), .Q(q));"
}

cell! {
    /// The ECP5's edge clock, which `stop` holds still, and half of it.
    Ecp5EdgeClock "ecp5_edge_clock" { clock: In Clock, stop: In Bit, reset: In Bit, edge_clock: Out Clock, half_clock: Out Clock }
    "ECLKSYNCB gate (.ECLKI(clock), .STOP(stop), .ECLKO(edge_clock));\n\
     CLKDIVF #(.DIV(\"2.0\")) divider (.CLKI(edge_clock), .RST(reset), .ALIGNWD(1'b0), .CDIVX(half_clock));"
}

cell! {
    /// The ECP5's ODDRX2F: four bits for each `half_clock`. Only the left and right edges have it.
    Ecp5Gear "ecp5_gear" { half_clock: In Clock, edge_clock: In Clock, reset: In Bit, data: In Bits<4>, q: Out Bit }
    "ODDRX2F gear (.SCLK(half_clock), .ECLK(edge_clock), .RST(reset), .D0(data[0]), .D1(data[1]), .D2(data[2]), .D3(data[3]), .Q(q));"
}

cell! {
    /// Gowin's OSER10, and a true differential buffer.
    GowinLane "gowin_lane" { pixel_clock: In Clock, bit_clock: In Clock, reset: In Bit, word: In Bits<10>, p: Out Bit, n: Out Bit }
    "wire serial;\n\
     OSER10 serdes (.PCLK(pixel_clock), .FCLK(bit_clock), .RESET(reset), .Q(serial),\n  \
       .D0(word[0]), .D1(word[1]), .D2(word[2]), .D3(word[3]), .D4(word[4]),\n  \
       .D5(word[5]), .D6(word[6]), .D7(word[7]), .D8(word[8]), .D9(word[9]));\n\
     TLVDS_OBUF pair (.I(serial), .O(p), .OB(n));"
}

cell! {
    /// Two OSERDESE2 of AMD's 7 series, of which the second gives the first the last two bits; and a differential buffer.
    Xc7Lane "xc7_lane" { pixel_clock: In Clock, bit_clock: In Clock, reset: In Bit, word: In Bits<10>, p: Out Bit, n: Out Bit }
    "wire serial;\nwire [1:0] chain;\n\
     OSERDESE2 #(.DATA_RATE_OQ(\"DDR\"), .DATA_RATE_TQ(\"SDR\"), .DATA_WIDTH(10), .TRISTATE_WIDTH(1), .SERDES_MODE(\"MASTER\")) master (\n  \
       .CLK(bit_clock), .CLKDIV(pixel_clock), .RST(reset), .OCE(1'b1), .OQ(serial), .SHIFTIN1(chain[0]), .SHIFTIN2(chain[1]),\n  \
       .D1(word[0]), .D2(word[1]), .D3(word[2]), .D4(word[3]), .D5(word[4]), .D6(word[5]), .D7(word[6]), .D8(word[7]),\n  \
       .T1(1'b0), .T2(1'b0), .T3(1'b0), .T4(1'b0), .TCE(1'b0), .TBYTEIN(1'b0));\n\
     OSERDESE2 #(.DATA_RATE_OQ(\"DDR\"), .DATA_RATE_TQ(\"SDR\"), .DATA_WIDTH(10), .TRISTATE_WIDTH(1), .SERDES_MODE(\"SLAVE\")) slave (\n  \
       .CLK(bit_clock), .CLKDIV(pixel_clock), .RST(reset), .OCE(1'b1), .SHIFTOUT1(chain[0]), .SHIFTOUT2(chain[1]), .SHIFTIN1(1'b0), .SHIFTIN2(1'b0),\n  \
       .D1(1'b0), .D2(1'b0), .D3(word[8]), .D4(word[9]), .D5(1'b0), .D6(1'b0), .D7(1'b0), .D8(1'b0),\n  \
       .T1(1'b0), .T2(1'b0), .T3(1'b0), .T4(1'b0), .TCE(1'b0), .TBYTEIN(1'b0));\n\
     OBUFDS pair (.I(serial), .O(p), .OB(n));"
}
