//! Struct signals whose widths are parameters.

/// What `#[derive(LogicStruct)]` does, which cannot take parameters, for up to 256 bits.
#[macro_export]
macro_rules! sized_struct {
    (
        $(#[$about:meta])*
        pub struct $name:ident<$($width:ident),+> { $($(#[$doc:meta])* pub $field:ident: $type:ty,)* }
    ) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, Default, PartialEq)]
        pub struct $name<$(const $width: usize),+> { $($(#[$doc])* pub $field: $type,)* }



        impl<$(const $width: usize),+> $name<$($width),+> {
            $crate::paste! { $(
                #[doc(hidden)]
                pub fn [<get_my_width_ $field>](&self) -> usize {
                    <$type>::BITS
                }

                #[doc(hidden)]
                pub fn [<get_my_offset_ $field>](&self) -> usize {
                    Self::offset_of(stringify!($field))
                }
            )* }

            fn offset_of(field: &str) -> usize {
                let all = [$((stringify!($field), <$type>::BITS)),*];
                all.iter().take_while(|(name, _)| *name != field).map(|(_, bits)| bits).sum()
            }

            fn packed(self) -> Bits<256> {
                Bits::default() $(| bit_cast::<256, 64>(bits_as::<64>(self.$field))
                    << Self::offset_of(stringify!($field)) as LiteralType)*
            }
        }



        impl<$(const $width: usize),+> Synth for $name<$($width),+> {
            const BITS: usize = 0 $(+ <$type>::BITS)*;

            fn descriptor() -> TypeDescriptor {
                let fields = vec![$(Box::new(TypeField {
                    fieldname: stringify!($field).into(),
                    kind: <$type>::descriptor(),
                })),*];
                TypeDescriptor { name: stringify!($name).into(), kind: TypeKind::Composite(fields) }
            }

            fn vcd(self) -> VCDValue {
                VCDValue::Composite(vec![$(Box::new(self.$field.vcd())),*])
            }

            fn verilog(self) -> VerilogLiteral {
                self.packed().into()
            }
        }
    };
}
