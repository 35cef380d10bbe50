//! Files that are not quite as the map saver writes them, and that Nav2 reads all the same.

use super::Folder;
use crate::support::assert_has;

fn assert_is_read_as_rooms(folder: &Folder, map: &str) -> String {
    let [site, rooms] = [map, "rooms.yaml"].map(|map| folder.import(&format!("{map} --speed-mask speed.yaml")));
    assert_eq!(site.regions(), rooms.regions(), "{map}");
    site.warnings
}

#[test]
fn bmp_and_jpeg_are_read() {
    for map in ["bitmap.yaml", "photo.yaml"] {
        assert_is_read_as_rooms(&Folder::new(), map);
    }
}

#[test]
fn a_jpeg_that_is_cut_short_is_refused() {
    let (folder, whole) = (Folder::new(), include_bytes!("files/photo.jpg"));
    folder.write("photo.jpg", &whole[..whole.len() - 400]);
    assert_has(&folder.refusal("photo.yaml"), &["photo.jpg` is cut short"]);
}

#[test]
fn an_image_that_has_moved_is_found_beside_its_yaml_file() {
    let folder = Folder::new();
    assert_has(&assert_is_read_as_rooms(&folder, "moved.yaml"), &["/home/someone/maps/moved.png", "beside"]);

    for path in [r"C:\maps\moved.png", "~/maps/moved.png", "../maps/moved.png"] {
        folder.write("other.yaml", folder.read("rooms.yaml").replace("rooms.png", path));
        assert_has(&assert_is_read_as_rooms(&folder, "other.yaml"), &["beside"]);
    }
    folder.write("other.yaml", folder.read("rooms.yaml").replace("rooms.png", "/maps/gone.png"));
    assert_has(&folder.refusal("other.yaml"), &["`/maps/gone.png` cannot be read"]);
}

#[test]
fn a_key_may_stand_twice_only_with_one_value() {
    let folder = Folder::new();
    assert_is_read_as_rooms(&folder, "twice.yaml");

    folder.write("same.yaml", folder.read("rooms.yaml") + "origin: [0.0, 0.0, 0.0]\nnegate: false\n");
    assert_is_read_as_rooms(&folder, "same.yaml");
    folder.write("other.yaml", folder.read("rooms.yaml") + "negate: 1\n");
    assert_has(&folder.refusal("other.yaml"), &["`negate`", "another value"]);
}

#[test]
fn a_yaw_that_is_no_number_and_a_list_that_goes_on_unindented_are_read() {
    let folder = Folder::new();
    for origin in ["[0, 0, -nan]", "[0, 0, .NaN]", "[0,\n0, 0]", "[ # x, y] and yaw\n0,\n0,\n0\n]"] {
        folder.write("other.yaml", folder.read("rooms.yaml").replace("[0, 0, 0]", origin));
        assert!(!assert_is_read_as_rooms(&folder, "other.yaml").contains("warning"), "{origin}");
    }
    folder.write("other.yaml", folder.read("rooms.yaml").replace("[0, 0, 0]", "[nan, 0, 0]"));
    assert_has(&folder.refusal("other.yaml"), &["origin[0]"]);
}
