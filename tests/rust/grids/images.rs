//! Images and their YAML files, read as Nav2's map server reads them.

use cover_filter::formats::{GridOptions, OccupancyGrid, import_grid};
use cover_filter::{Error, LimitExceeded, Limits};
use png::{BitDepth, ColorType};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{Canvas, FREE, RAW, SCALE, Site, TRINARY, cases};
use crate::support::assert_has;

fn read(shading: &str, image: &[u8]) -> Result<OccupancyGrid, Error> {
    OccupancyGrid::parse(&format!("image: a\nresolution: 1\norigin: [0, 0, 0]\n{shading}"), image, &Limits::default())
}

/// The speeds that an image of 2 by 2 pixels gives as a mask, in the order of its pixels.
fn speeds(shading: &str, image: &[u8]) -> [u8; 4] {
    let mut options = GridOptions::default();
    (options.speed_mask, options.margin) = (Some(read(shading, image).unwrap()), 0.0);
    let site = Site::of(&Canvas::new([2.0, 2.0], 1.0, FREE).read_as(TRINARY), &options);
    [[0.5, 1.5], [1.5, 1.5], [0.5, 0.5], [1.5, 0.5]].map(|point| site.speed_at(point).unwrap())
}

fn pgm(shades: [u8; 4]) -> Vec<u8> {
    [b"P5\n2 2\n255\n", &shades[..]].concat()
}

fn png_of(colour: ColorType, depth: BitDepth, samples: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 2, 2);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        encoder.set_palette([51, 102, 204, 255].map(|shade| [shade; 3]).concat());
    }
    encoder.write_header().unwrap().write_image_data(samples).unwrap();
    bytes
}

fn encodings() -> Vec<Vec<u8>> {
    let shades = [51, 102, 204, 255];
    let repeated = |times: usize| shades.map(|shade| vec![shade; times]).concat();
    vec![
        pgm(shades),
        b"P2\r\n# by hand\r\n2 2 # wide, high\r\n255\r\n# top\r\n51 102 # bottom:\r\n204 255".into(),
        b"P5 2 2 5 \x01\x02\x04\x05".into(),
        [b"P5\n#a\n#b\n2\t2\n65535\n", &repeated(2)[..]].concat(),
        [b"P6 2 2 255\n", &repeated(3)[..]].concat(),
        b"P3 2 2 5 1 1 1 2 2 2 4 4 4 5 5 5\n".into(),
        png_of(ColorType::Grayscale, BitDepth::Eight, &shades),
        png_of(ColorType::Grayscale, BitDepth::Four, &[0x36, 0xcf]),
        png_of(ColorType::Grayscale, BitDepth::Sixteen, &repeated(2)),
        png_of(ColorType::Rgb, BitDepth::Eight, &repeated(3)),
        png_of(ColorType::Rgba, BitDepth::Eight, &shades.map(|shade| [shade, shade, shade, 255]).concat()),
        png_of(ColorType::Indexed, BitDepth::Eight, &[0, 1, 2, 3]),
    ]
}

#[test]
fn every_encoding_of_an_image_gives_the_same_cells() {
    for (index, image) in encodings().iter().enumerate() {
        assert_eq!(speeds(SCALE, image), [20, 40, 80, 100], "encoding {index}");
    }
    // A pixel of 10 is a new line, and still no part of the header.
    assert_eq!(speeds(RAW, &pgm([10, 32, 35, 0])), [90, 68, 65, 100]);
    // By luminance, green counts most and blue least. By the mean, each is a third.
    assert_eq!(speeds(SCALE, b"P3 2 2 1 1 0 0 0 1 0 0 0 1 1 1 1"), [30, 33, 11, 100]);
}

#[test]
fn modes_thresholds_negate_and_alpha_give_the_values_of_the_map_server() {
    let shades = pgm([51, 102, 204, 255]);
    for negate in ["negate: 1", "negate: true"] {
        assert_eq!(speeds(&SCALE.replace("negate: 0", negate), &shades), [80, 60, 20, 20]);
    }
    assert_eq!(speeds("mode: Scale\nnegate: 0\noccupied_thresh: 0.9\nfree_thresh: 0.4", &shades), [20, 60, 100, 100]);
    assert_eq!(speeds(&RAW.replace("negate: 0", "negate: 1"), &pgm([51, 0, 0, 204])), [49, 100, 100, 100]);

    let translucent = png_of(ColorType::GrayscaleAlpha, BitDepth::Eight, &[102, 255, 51, 254, 51, 0, 102, 255]);
    assert_eq!(speeds(SCALE, &translucent), [40; 4]);
    let clear = png_of(ColorType::GrayscaleAlpha, BitDepth::Eight, &[0, 255, 51, 254, 51, 0, 0, 255]);
    assert_eq!(speeds(RAW, &clear), [100, 49, 49, 100]);
}

#[test]
fn thresholds_and_alpha_tell_free_cells_from_unknown_and_occupied_ones() {
    let mut options = GridOptions::default();
    options.unknown_as_wall = true;
    let area = |shading: &str, image: &[u8]| Site::of(&read(shading, image).unwrap(), &options).area_at_speed(100);
    let shades = pgm([206, 205, 255, 89]);
    assert_eq!([area(TRINARY, &shades), area(&format!("mode: scale\n{TRINARY}"), &shades)], [2.0, 3.0]);
    assert_eq!(area(&TRINARY.replace("negate: 0", "negate: 1"), &pgm([0, 0, 0, 255])), 3.0);
    assert_eq!([area(TRINARY, b"P1 2 2 0100"), area(TRINARY, b"P4 2 2 \x40\x00")], [3.0; 2]);

    let translucent = png_of(ColorType::GrayscaleAlpha, BitDepth::Eight, &[255, 255, 255, 0, 255, 255, 255, 255]);
    assert_eq!(area(TRINARY, &translucent), 3.0);
}

#[test]
fn a_huge_image_is_refused_by_its_header() {
    let mut header = Vec::new();
    png::Encoder::new(&mut header, 60_000, 60_000).write_header().unwrap().write_chunk(png::chunk::IDAT, &[]).unwrap();
    for image in [&header[..], b"P5 60000 60000 255\n", b"P2 999999999 999999999 255\n"] {
        assert!(matches!(read(TRINARY, image), Err(Error::Limit(LimitExceeded::Cells { .. }))));
    }
}

#[test]
fn a_wrong_file_is_told_the_line_and_the_cause() {
    for (image, cause) in [
        (&b"P5 2 2 255\nabc"[..], "cut short"),
        (b"P5 0 2 255\n", "no pixel"),
        (b"P2 2 2 0 0 0 0 0", "not a valid image"),
        (b"P2 2 -2", "not a valid image"),
        (b"GIF89a", "not PGM, PNG, BMP or JPEG"),
        (b"\x89PNG\r\n\x1a\n............", "not a valid image"),
    ] {
        assert_has(&read(TRINARY, image).unwrap_err().to_string(), &["line 1: image: `a`", cause]);
    }

    let yaml = "image: a\nresolution: 0\norigin: [0, 0]\nmode: scaled\nnegate: maybe\nfree_thresh: 25";
    let errors = OccupancyGrid::parse(yaml, b"", &Limits::default()).unwrap_err().to_string();
    let causes =
        ["2: resolution", "3: origin", "4: mode", "5: negate", "6: free_thresh", "`occupied_thresh` is missing"];
    assert_has(&errors, &causes);
}

#[test]
fn a_damaged_image_gives_an_error_or_a_valid_description() {
    proptest!(cases(2000), |(mut image in select(encodings()), place: Index, damage in 0..3, byte: u8)| {
        let place = place.index(image.len());
        match damage {
            0 => image.truncate(place),
            1 => image[place] = byte,
            _ => image.insert(place, b'0' + byte % 10),
        }
        match read(SCALE, &image).and_then(|map| import_grid(&map, &GridOptions::default(), &Limits::default())) {
            Ok(imported) => assert!(!Site::parse(imported.yaml).regions().is_empty()),
            Err(error) => assert!(matches!(error, Error::Invalid(_) | Error::Limit(_)), "{error}"),
        }
    });
}
