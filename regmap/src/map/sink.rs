//! The page at 0x400: the sinks' own registers.

registers! {
    0x400 SCREEN_COLUMNS DisplayAsleep "A screen's line, in clocks counted from its first pixel." {
        rw LAST_PIXEL 0 16 "The last of the picture."
        rw LAST_COLUMN 16 16 "The last of all."
    }
    0x404 SCREEN_HSYNC DisplayAsleep "Its HSYNC, counted likewise. The next row begins with it." {
        rw BEFORE_HSYNC 0 16 "The last of the front porch."
        rw LAST_HSYNC 16 16 "The last of the pulse."
    }
    0x408 SCREEN_ROWS DisplayAsleep "A screen's frame, in rows counted from the picture's first." {
        rw LAST_LINE 0 16 "The last of the picture."
        rw LAST_ROW 16 16 "The last of all."
    }
    0x40C SCREEN_VSYNC DisplayAsleep "Its VSYNC, counted likewise." {
        rw BEFORE_VSYNC 0 16 "The last of the front porch."
        rw LAST_VSYNC 16 16 "The last of the pulse."
    }
    0x410 SCREEN_MODE DisplayAsleep "The rest of a screen's settings." {
        rw BEFORE_FETCH 0 16 "After this row, a new job is taken and memory is read. From LAST_LINE + 2 to LAST_ROW - 1."
        rw HSYNC_HIGH 16 1 "HSYNC is active high."
        rw VSYNC_HIGH 17 1 "VSYNC is active high."
        rw PANEL_18_BITS 18 1 "Six bits a colour: the top six of the RGB sink's pins, or three LVDS lanes."
        rw PANEL_DITHER 19 1 "With PANEL_18_BITS, make the levels between from a 2x2 pattern."
        rw PANEL_JEIDA 20 1 "JEIDA's order of bits on four LVDS lanes, not VESA's."
        rw PANEL_FALLING_EDGE 21 1 "The RGB panel samples as its clock falls, not as it rises."
        rw PANEL_DE_LOW 22 1 "The RGB panel's DE is active low."
        rw LIMITED_RANGE 23 1 "DVI and HDMI send black as 16 and white as 235."
    }
    0x414 BACKLIGHT General "A panel's backlight PWM. Its period is 256 steps." {
        rw BACKLIGHT_LEVEL 0 9 "Steps for which it is high, up to 256."
        rw BACKLIGHT_STEP 16 16 "Bus clocks a step, less one."
    }
    0x418 DDC General "A monitor's open-drain DDC pins, and its hot plug pin." {
        rw DDC_SCL_LOW 0 1 "Pull SCL low."
        rw DDC_SDA_LOW 1 1 "Pull SDA low."
        ro DDC_SCL_LEVEL 2 1 "SCL as it is."
        ro DDC_SDA_LEVEL 3 1 "SDA as it is."
        ro HOT_PLUG 4 1 "`hot_plug`, once it has been steady for 1,024 bus clocks."
        ro PLUG_COUNT 8 4 "Counts the times that HOT_PLUG has risen."
    }
    0x41C DISPLAY_TIMING DisplayAsleep "The ADV7171's raster." {
        rw DISPLAY_STANDARD 0 2 "0 PAL, 1 NTSC, 2 a miniature raster for simulation."
        rw EMBEDDED_CODES 2 1 "1 sends BT.656 codes to a slave encoder. 0 follows the encoder's HSYNC and VSYNC."
        rw HSYNC_TRIM 4 4 "Sends the picture this many clocks earlier after HSYNC; signed."
    }
    0x420 LCD_WRITE General "A write of the host's own to an 8080 panel. It waits for an update that is under way." {
        ro LCD_WRITING 24 1 "The last one is not over. Wait for this to clear before the next."
        ro LCD_STALE 25 1 "What the panel holds is unknown, until a whole frame has been sent: after waking, a fault or LCD_REFRESH."
        ro LCD_UPDATING 26 1 "An update is under way."
        strobe LCD_WORD 0 16 "For `lcd_data`."
        strobe LCD_IS_DATA 16 1 "Data, not a command."
        strobe LCD_SEND 17 1 "Write it."
    }
    0x424 LCD_TIMING DisplayAsleep "An 8080 panel's writes and frames. Its size is LAST_PIXEL and LAST_LINE." {
        rw LCD_STROBE_CLOCKS 0 7 "Bus clocks for which `lcd_wr_n` is low, less one."
        rw LCD_REST_CLOCKS 8 7 "Bus clocks for which it is high, less two."
        rw LCD_TURNED 15 1 "The SSD1289 lies on its side, so a line is one of its columns."
        rw LCD_PERIOD 16 16 "The least time from one frame to the next, in steps of TICKS."
    }
    0x434 DISPLAY_CHANGES DisplayJob "For an 8080 panel: the lines of the screen in which this job may differ from the one before." {
        rw CHANGED_FIRST 0 16 "The first."
        rw CHANGED_LAST 16 15 "The last. If it lies before the first, there are none."
        rw CHANGES_NAMED 31 1 "Compare these lines, once, and read nothing else. Otherwise every line is compared in every frame."
    }
    0x438 OWN_SINK DisplayAsleep "For a sink of the user's own." {
        rw OWN_SINK_SETTINGS 0 32 "Whatever its logic makes of it."
    }
    0x480 HDMI_MODE DisplayAsleep "HDMI's data islands and sound." {
        rw ISLAND_PACKETS 0 3 "The most packets after each line's pixels. Blanking must last 30 clocks, and 32 for each; a line needs 32 pixels, and a back porch of 3. 0 sends plain DVI."
        rw PIXEL_REPETITION 4 1 "Send every second pixel twice, and say so in the AVI InfoFrame."
        rw AUDIO_ON 8 1 "Send the I2S pins' sound, its clock and its InfoFrame."
        rw AUDIO_TICK 16 9 "Pixel clocks in 2 us, less one. The sample rate is told by them."
    }
    0x484 HDMI_AVI DisplayAsleep "The AVI InfoFrame. It also says RGB, underscan, and that the whole picture is active." {
        rw AVI_CHECKSUM 0 8 "PB0, as it is without GAME_CONTENT."
        rw AVI_ASPECT 8 2 "0 no data, 1 4:3, 2 16:9."
        rw AVI_RANGE 12 2 "0 the mode's default, 1 limited, 2 full."
        rw AVI_VIC 16 7 "CTA-861's code of the mode, or 0."
    }
    0x488 HDMI_CONTENT General "What HDMI carries now." {
        rw GAME_CONTENT 0 1 "From the next AVI InfoFrame on, say that the picture is a game's, and is not to be filtered."
    }
}
