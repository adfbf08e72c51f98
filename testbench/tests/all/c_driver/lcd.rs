//! The C driver on an 8080 panel.

use super::display::brief;
use super::CRig;
use lartvio_host::*;
use lartvio_testbench::c_driver::fake_core::{FakeCore, SHADOW};
use lartvio_testbench::c_driver::types::{self, Rows};
use lartvio_testbench::c_driver::Code;
use lartvio_testbench::lcd::{self, QUICK};
use lartvio_testbench::screens;

#[test]
#[ignore = "long: make test-all"]
fn only_named_rows_are_read_and_none_is_lost_with_a_buffer_that_is_replaced() {
    let mut c = CRig::new(screens::setup(&lcd::ssd1963()));
    let mut format = brief(DisplayFormat::of_mode(QUICK).with_size(Size::new(96, 20)));
    (format.format, format.virtual_size) = (Format::Rgb565, Some(Size::new(96, 24)));
    let layout = c.start_display(format);
    let rows = |first: u32, end: u32| Rows { first, end };
    // In each buffer the first pixel of these rows is lit.
    let marked = |c: &mut CRig, lit: &[usize]| {
        let mut bytes = vec![0; layout.bytes as usize];
        lit.iter().for_each(|row| bytes[192 * row] = 1);
        c.filled(layout, &bytes)
    };
    let lit = |c: &mut CRig| {
        c.settled();
        let pixels = c.bus().lcd().unwrap().pixels();
        Vec::from_iter((0..32).filter(|row| pixels[96 * row] != 0))
    };
    let first = marked(&mut c, &[0]);
    c.flip_rows(first, rows(0, 0)).unwrap();
    assert_eq!(lit(&mut c), [6]);
    let second = marked(&mut c, &[0, 3, 4, 5]);
    c.flip_rows(second, rows(4, 5)).unwrap();
    assert_eq!(lit(&mut c), [6, 10]);
    c.update_rows(rows(5, 30));
    assert_eq!(lit(&mut c), [6, 10, 11]);

    let mut own = types::DisplayFormat::from(format);
    for (all, named) in [
        (&[0, 3, 4, 5, 9][..], rows(9, 10)),
        (&[0, 3, 4, 5, 9, 19], rows(19, 20)),
    ] {
        let buffer = marked(&mut c, all);
        c.replace_rows(&own, buffer, named).unwrap();
    }
    assert_eq!(lit(&mut c), [6, 10, 11, 15, 25]);
    own.pan_y = 4;
    let panned = marked(&mut c, &[0, 3, 4, 5, 9, 19]);
    c.replace_rows(&own, panned, rows(0, 0)).unwrap();
    assert_eq!(lit(&mut c), [6, 7, 11, 21]);
    c.bus().lcd().unwrap().spoil(0, 0, 1);
    c.refresh_panel().unwrap();
    assert_eq!(lit(&mut c), [6, 7, 11, 21]);
    assert_eq!(c.set_shadow(0x3100_0000).unwrap_err().0, Code::State);
}

#[test]
fn a_panel_needs_a_shadow_on_a_kib_within_memory() {
    let mut c = FakeCore::new(&lcd::ssd1289(), 100_000_000).with_c_driver();
    let (format, mut layout) = Default::default();
    c.set_display_format(&format, &mut layout).unwrap();
    assert_eq!((layout.size.width, layout.size.height), (240, 320));
    assert!(c.display_on().unwrap_err().1.contains("lartvio_set_shadow"));
    for address in [SHADOW.address + 4, 0xC07F_0000] {
        assert_eq!(c.set_shadow(address).unwrap_err().0, Code::Buffer);
    }
    c.set_shadow(SHADOW.address).unwrap();
    c.display_on().unwrap();
}
