// SPDX-License-Identifier: MIT OR Apache-2.0
/* How a frame lies in its buffer. */

static bool has_format(const struct lartvio *dev, uint32_t format)
{
	return format < COUNT_OF(formats) && (dev->features.formats >> format & 1);
}

static uint32_t matrix_for(uint32_t asked, bool has_bt709, struct lartvio_size size)
{
	bool is_hd = has_bt709 && (size.width >= HD_WIDTH || size.height >= HD_HEIGHT);

	return asked ? asked : is_hd ? LARTVIO_MATRIX_BT709 : LARTVIO_MATRIX_BT601;
}

static enum lartvio_error check_matrix(struct lartvio *dev, uint32_t matrix, bool has_bt709)
{
	TRY(require(dev, matrix <= LARTVIO_MATRIX_BT709, "there is no such matrix"));
	return need_part(dev, matrix != LARTVIO_MATRIX_BT709 || has_bt709,
			 "this design has no BT.709 on a side that takes only standard definition; choose BT.601");
}

/* Each stride or start that is 0 is the least that it can be. A plane's last line needs no padding. */
static struct lartvio_layout padded_layout(struct lartvio_size size, uint32_t format, uint32_t stride,
					   uint32_t chroma_stride, const uint32_t chroma_starts[2])
{
	uint32_t planes = formats[format].chroma_planes, shares = greatest(planes, 1), n, next;
	uint32_t lines = divide_up(size.height, formats[format].chroma_lines);
	uint32_t line_bytes = size.width * formats[format].bytes, tight = rounded_up(line_bytes, 4 * shares);
	struct lartvio_layout layout = {
		size, line_bytes, stride ? stride : tight, 0, 0, { 0 }, { 0 },
		matrix_for(LARTVIO_MATRIX_BY_SIZE, true, size)
	};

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

/* Of 0xRRGGBB, as 0xYYBBRR. */
static uint32_t ycbcr_of(uint32_t rgb, uint32_t matrix)
{
	int32_t r = rgb >> 16 & 255, g = rgb >> 8 & 255, b = rgb & 255;
	uint32_t ycbcr = 0, n;

	for (n = 0; n < 3; n++) {
		const int32_t *row = ycbcr_millionths[matrix == LARTVIO_MATRIX_BT709][n];
		int32_t sum = (n ? 128500000 : 16500000) + row[0] * r + row[1] * g + row[2] * b;

		ycbcr = ycbcr << 8 | (uint32_t)sum / 1000000;
	}
	return ycbcr;
}
