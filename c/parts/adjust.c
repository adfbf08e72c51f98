// SPDX-License-Identifier: MIT OR Apache-2.0
/* The output's brightness, contrast and saturation, as one matrix from memory's colours to the sink's. */

/* Of the factors in to_ycbcr and to_rgb. */
#define UNITY 65536

static const int32_t same_colours[3][3] = { { UNITY, 0, 0 }, { 0, UNITY, 0 }, { 0, 0, UNITY } };
static const int32_t ycbcr_black[3] = { 16, 128, 128 };

/* The offset makes mid-scale exact, which halves the factors' error. The products have 39 fraction bits. */
static void write_matrix_row(struct lartvio *dev, uint32_t row, bool from_rgb)
{
	bool is_hd = dev->display_plan.layout.matrix == LARTVIO_MATRIX_BT709;
	const struct lartvio_adjustment *adjustment = &dev->adjustment;
	const int32_t (*before)[3] = from_rgb ? to_ycbcr[is_hd] : same_colours;
	const int32_t *after = dev->features.sink_takes_rgb ? to_rgb[is_hd][row] : same_colours[row];
	int64_t factors[3] = { 0, 0, 0 }, middle = (int64_t)after[0] * adjustment->brightness * (1 << 23);
	int n, column;

	if (!dev->features.sink_takes_rgb)
		middle += ycbcr_black[row] * (1ll << 39);
	for (n = 0; n < 3; n++) {
		int64_t gain = after[n] * (n ? adjustment->saturation : adjustment->contrast);

		middle -= gain * !from_rgb * ycbcr_black[n] * UNITY;
		for (column = 0; column < 3; column++)
			factors[column] += gain * before[n][column];
	}
	for (column = 0; column < 3; column++) {
		middle += 128 * factors[column];
		factors[column] = (factors[column] + (1 << 29)) >> 30;
		middle -= factors[column] * (1ll << 37);
	}
	poke(dev, LARTVIO_MATRIX0_FIRST + 8 * row, PUT(FACTOR00, factors[0]) | PUT(FACTOR01, factors[1]));
	poke(dev, LARTVIO_MATRIX0_REST + 8 * row,
	     PUT(FACTOR02, factors[2]) | PUT(OFFSET0, ((middle + (1ll << 34)) >> 35) + 8));
}
