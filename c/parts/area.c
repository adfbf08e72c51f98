// SPDX-License-Identifier: MIT OR Apache-2.0
/* The numbers of an area filter: capture's, or the display's shrinker. */

/* Its step along a line that goes `from` so many pixels `to` so many. */
static uint32_t area_step(uint32_t from, uint32_t to)
{
	return divide_up(to << 20, from) - 1;
}

/* Where its rows lie among the lines of one field. The unit is a quarter of a line, over the number of rows. */
struct area_rows {
	uint32_t line, row;
	int32_t above;	/* How far the first row's area begins above the first line. */
	bool linear;
};

/* A picture of so many lines becomes one of so many rows. */
static struct area_rows rows_of_picture(uint32_t lines, uint32_t rows)
{
	return (struct area_rows){ 4 * rows, 4 * lines, 0, false };
}

/* One field of such a frame becomes a whole picture. Its lines lie a quarter of their distance off their places. */
static struct area_rows rows_of_field(uint32_t frame_lines, uint32_t rows, uint32_t field)
{
	return (struct area_rows){ 4 * rows, 2 * frame_lines, field ? (int32_t)rows : -(int32_t)rows, false };
}

/* One field stays that field of a smaller frame. */
static struct area_rows rows_within_field(uint32_t lines, uint32_t rows, uint32_t field)
{
	/* A row's own area is only half the way to its field's next. One line's height is nearer to that, if it skips none. */
	bool linear = lines < 2 * rows;

	return (struct area_rows){
		4 * rows, 4 * lines, (int32_t)(lines - rows) * (1 - 2 * (int32_t)field - 2 * linear), linear
	};
}
