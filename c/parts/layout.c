// SPDX-License-Identifier: MIT OR Apache-2.0
/* How a frame lies in its buffer. */

static bool has_format(const struct lartvio *dev, uint32_t format)
{
	return format < COUNT_OF(formats) && (dev->features.formats >> format & 1);
}

/* Each stride or start that is 0 is the least that it can be. A plane's last line needs no padding. */
static struct lartvio_layout padded_layout(struct lartvio_size size, uint32_t format, uint32_t stride,
					   uint32_t chroma_stride, const uint32_t chroma_starts[2])
{
	uint32_t planes = formats[format].chroma_planes, shares = greatest(planes, 1), n, next;
	uint32_t lines = divide_up(size.height, formats[format].chroma_lines);
	uint32_t line_bytes = size.width * formats[format].bytes, tight = rounded_up(line_bytes, 4 * shares);
	struct lartvio_layout layout = { size, line_bytes, stride ? stride : tight, 0, 0, { 0 }, { 0 } };

	next = layout.stride * size.height;
	layout.bytes = layout.ends[0] = next - layout.stride + least(tight, layout.stride);
	for (n = 1; n <= planes; n++) {
		layout.chroma_stride = chroma_stride ? chroma_stride : layout.stride / shares;
		layout.starts[n] = chroma_starts[n - 1] ? chroma_starts[n - 1] : next;
		next = layout.starts[n] + layout.chroma_stride * lines;
		layout.ends[n] = next - layout.chroma_stride + tight / shares;
		layout.bytes = greatest(layout.bytes, layout.ends[n]);
	}
	return layout;
}

bool lartvio_layout_of(struct lartvio_size size, uint32_t format, struct lartvio_layout *layout)
{
	static const uint32_t following[2];

	if (format < COUNT_OF(formats))
		*layout = padded_layout(size, format, 0, 0, following);
	return format < COUNT_OF(formats);
}

/* Lines that share chroma lie in the same field. */
static enum lartvio_error check_pairs(struct lartvio *dev, uint32_t format, struct lartvio_size size,
				      bool two_fields)
{
	TRY(require(dev, !formats[format].is_paired || size.width % 2 == 0,
		    "the width of a 4:2:2 or 4:2:0 format must be even"));
	return require(dev, formats[format].chroma_lines == 1 || size.height % (2u << two_fields) == 0,
		       "each field of a 4:2:0 format must have an even number of lines");
}

/* BT.601's, of 0xRRGGBB, as 0xYYBBRR. */
static uint32_t ycbcr_of(uint32_t rgb)
{
	int32_t r = rgb >> 16 & 255, g = rgb >> 8 & 255, b = rgb & 255;

	return (uint32_t)((16500000 + 256788 * r + 504129 * g + 97906 * b) / 1000000 << 16 |
			  (128500000 - 148223 * r - 290993 * g + 439216 * b) / 1000000 << 8 |
			  (128500000 + 439216 * r - 367788 * g - 71427 * b) / 1000000);
}
