//! Each side's registers for the chroma planes.

use lartvio_dma_master::Plane;
use lartvio_primitives::documented::*;

macro_rules! chroma {
    ($block:ident, $fields:ident: $cb0:ident $cb1:ident $cb_limit:ident $cr0:ident $cr1:ident $cr_limit:ident $stride:ident) => {
        register_fields! { $fields: reads $cb0, $cb1, $cb_limit, $cr0, $cr1, $cr_limit, $stride; shows; }

        /// The next job's planes of Cb and Cr.
        #[derive(LogicBlock, Default)]
        pub struct $block {
            fields: $fields,
            pub planes: [Signal<Out, Plane>; 2],
            pub stride: Signal<Out, Bits<13>>,
        }

        impl Logic for $block {
            #[hdl_gen]
            fn update(&mut self) {
                self.planes[0].next.start0 = self.fields.$cb0.val();
                self.planes[0].next.start1 = self.fields.$cb1.val();
                self.planes[0].next.limit = self.fields.$cb_limit.val();
                self.planes[1].next.start0 = self.fields.$cr0.val();
                self.planes[1].next.start1 = self.fields.$cr1.val();
                self.planes[1].next.limit = self.fields.$cr_limit.val();
                self.stride.next = self.fields.$stride.val();
            }
        }
    };
}

chroma! { CaptureChroma, CaptureFields:
    CAPTURE_CB_START0_WORD CAPTURE_CB_START1_WORD CAPTURE_CB_LIMIT_WORD
    CAPTURE_CR_START0_WORD CAPTURE_CR_START1_WORD CAPTURE_CR_LIMIT_WORD CAPTURE_CHROMA_STRIDE_WORDS
}

chroma! { DisplayChroma, DisplayFields:
    DISPLAY_CB_START0_WORD DISPLAY_CB_START1_WORD DISPLAY_CB_LIMIT_WORD
    DISPLAY_CR_START0_WORD DISPLAY_CR_START1_WORD DISPLAY_CR_LIMIT_WORD DISPLAY_CHROMA_STRIDE_WORDS
}
