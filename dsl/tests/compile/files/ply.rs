//! PLY files.

use super::{assert_as_clean, open, refusal, savings};
use crate::pose::Pose;
use crate::support::{Folder, assert_has, warnings};
use rastrum_dsl::Compiled;

const FORMATS: [&str; 3] = ["ascii", "binary_little_endian", "binary_big_endian"];
const XYZ: &str = "float x, float y, float z";
const SQUARE: &[&str] = &["0 0 0", "2 0 0", "2 2 0", "0 2 0"];
const INDICES: &str = "list uchar int vertex_indices";

/// A name, the properties with commas between them, and the records as text.
type Element<'a> = (&'a str, &'a str, &'a [&'a str]);

fn ply(format: &str, elements: &[Element]) -> Vec<u8> {
    let mut header = format!("ply\nformat {format} 1.0\ncomment café\n");
    let mut data = Vec::new();
    for (name, properties, records) in elements {
        header += &format!("element {name} {}\n", records.len());
        header.extend(
            properties
                .split(", ")
                .map(|each| format!("property {each}\n")),
        );
        for record in *records {
            data.extend(match format {
                "ascii" => format!("{record}\n").into_bytes(),
                _ => packed(record, properties, format.contains("big")),
            });
        }
    }
    [format!("{header}end_header\n").into_bytes(), data].concat()
}

fn packed(record: &str, properties: &str, is_big: bool) -> Vec<u8> {
    let mut numbers = record.split(' ').map(|word| word.parse::<f64>().unwrap());
    let mut all = Vec::new();
    let mut put = |kind: &str| {
        let number = numbers.next().unwrap();
        let mut bytes = match kind {
            "uchar" => vec![number as u8],
            "ushort" => (number as u16).to_le_bytes().into(),
            "int" => (number as i32).to_le_bytes().into(),
            "float" => (number as f32).to_le_bytes().into(),
            _ => number.to_le_bytes().into(),
        };
        if is_big {
            bytes.reverse();
        }
        all.extend(bytes);
        number as usize
    };
    for property in properties.split(", ") {
        match Vec::from_iter(property.split(' '))[..] {
            ["list", length, kind, _] => (0..put(length)).for_each(|_| _ = put(kind)),
            ref scalar => _ = put(scalar[0]),
        }
    }
    all
}

fn obj(rest: &str) -> Compiled {
    open(
        "m.obj",
        format!("v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\n{rest}"),
    )
    .unwrap()
}

#[track_caller]
fn assert_each_format(elements: &[Element], clean: &Compiled) {
    for format in FORMATS {
        assert_as_clean(open("m.PLY", ply(format, elements)), clean);
    }
}

#[test]
fn faces_strips_edges_and_points_give_the_pack_of_the_obj_file() {
    let vertices = ("vertex", XYZ, SQUARE);
    let face: Element = ("face", INDICES, &["4 0 1 2 3"]);
    let clean = obj("f 1 2 3 4");
    assert_each_format(&[vertices, face], &clean);
    assert_each_format(
        &[face, ("camera", "float view", &["nan"]), vertices],
        &clean,
    );
    let odd = ["nan 0 0 0", "1 0 0 2.", "1 .0 2 +2", "1 0 2e0 0"];
    let properties = "float scalar_Density_(r=0.5), double z, int y, uchar x";
    assert_each_format(&[("vertex", properties, &odd), face], &clean);
    let strips: Element = (
        "tristrips",
        "list int int vertex_indices",
        &["5 0 1 3 2 -1"],
    );
    assert_each_format(&[vertices, strips], &obj("f 1 2 4\nf 4 2 3"));
    let edges: Element = ("edge", "int vertex1, int vertex2", &["0 2"]);
    assert_each_format(&[vertices, face, edges], &obj("f 1 2 3 4\nl 1 3"));
    assert_each_format(&[vertices, ("face", INDICES, &[])], &obj("p 1 2 3 4"));
}

#[test]
fn a_file_may_be_saved_in_any_way() {
    // The first byte of the binary data is that of a line feed.
    let elements: [Element; 3] = [
        ("tag", "uchar a", &["10"]),
        ("vertex", XYZ, SQUARE),
        ("face", INDICES, &["4 0 1 2 3"]),
    ];
    let clean = obj("f 1 2 3 4");
    for saved in savings(&String::from_utf8(ply("ascii", &elements)).unwrap()) {
        assert_as_clean(open("m.ply", saved), &clean);
    }
    let binary = ply(FORMATS[1], &elements);
    let end = binary
        .windows(7)
        .position(|run| run == b"header\n")
        .unwrap()
        + 7;
    for ending in ["\n", "\r\n", "\r"] {
        let header = str::from_utf8(&binary[..end])
            .unwrap()
            .replace('\n', ending);
        assert_as_clean(
            open("m.ply", [header.as_bytes(), &binary[end..]].concat()),
            &clean,
        );
    }
}

#[test]
fn colours_of_any_type_and_normals_give_the_pack_of_the_obj_file() {
    let clean = "v 0 0 0 1 0.2 0\nv 2 0 0 1 0.2 0\nv 2 2 0 1 0.2 0\nvn 3 0 4\nf 1//1 2//1 3//1";
    let clean = open("m.obj", clean).unwrap();
    let pose = Pose::new(&clean, 0.0, &[]);
    assert_eq!(
        pose.vector(pose.sections.materials[0].color),
        glam::DVec3::ONE
    );
    let located = format!("{XYZ}, float nx, float ny, float nz");
    for (colors, levels) in [
        ("uchar red, uchar green, uchar blue", "255 51 0"),
        (
            "uchar red, uchar green, uchar blue, uchar alpha",
            "255 51 0 0",
        ),
        ("ushort red, ushort green, ushort blue", "65535 13107 0"),
        ("float r, float g, float b, uchar alpha", "1 0.2 0 255"),
        (
            "float diffuse_red, float diffuse_green, float diffuse_blue",
            "255 51 0",
        ),
    ] {
        for [own, of_face] in [[1, 0], [0, 1]] {
            let vertices = SQUARE[..3].iter();
            let vertices =
                vertices.map(|at| format!("{at} 3 0 4{}", format!(" {levels}").repeat(own)));
            let vertices: Vec<_> = vertices.collect();
            let vertices: Vec<_> = vertices.iter().map(String::as_str).collect();
            let face = format!("3 0 1 2{}", format!(" {levels}").repeat(of_face));
            let with = |first: &str, times| first.to_owned() + &format!(", {colors}").repeat(times);
            let elements: [Element; 2] = [
                ("vertex", &with(&located, own), &vertices),
                ("face", &with(INDICES, of_face), &[&face]),
            ];
            assert_each_format(&elements, &clean);
        }
    }
}

#[test]
fn a_texture_is_laid_by_vertices_or_by_corners() {
    let folder = Folder::new();
    folder.picture("my skin.png", [2, 2], |x, _| [x as u8 * 99; 3]);
    folder.write("m.mtl", "newmtl a\nmap_Kd my skin.png");
    let faces = "vt 0 0\nvt 1 0\nvt 1 0.5\nusemtl a\nf 1/1 2/2 3/3";
    folder.write(
        "m.obj",
        format!("mtllib m.mtl\nv 0 0 0\nv 2 0 0\nv 2 2 0\n{faces}"),
    );
    let clean = folder.compile("model \"m.obj\"").unwrap();
    let compile = |picture: &str, elements: &[Element]| {
        let text = String::from_utf8(ply("ascii", elements)).unwrap();
        folder.write(
            "m.ply",
            text.replace("café", &format!("TextureFile {picture}")),
        );
        folder.compile("model \"m.ply\"")
    };
    let by_vertices: [Element; 2] = [
        (
            "vertex",
            &format!("{XYZ}, float s, float t"),
            &["0 0 0 0 0", "2 0 0 1 0", "2 2 0 1 .5"],
        ),
        ("face", INDICES, &["3 0 1 2"]),
    ];
    let by_corners: [Element; 2] = [
        ("vertex", XYZ, SQUARE),
        (
            "face",
            &format!("{INDICES}, list uchar float texcoord"),
            &["3 0 1 2 6 0 0 1 0 1 .5"],
        ),
    ];
    assert_as_clean(compile("my skin.png", &by_vertices), &clean);
    assert_as_clean(compile("C:\\My Skin.png", &by_corners), &clean);
    assert_has(
        &warnings(&compile("gone.png", &by_corners).unwrap()),
        "gone.png",
    );
}

#[test]
fn a_fault_gives_its_place() {
    for format in FORMATS {
        for (vertex, face, line, expected) in [
            ("0 nan 0", "3 0 1 0", 12, "vertex 1: `y` is NaN"),
            ("1 1 1", "3 0 1 2", 13, "face 0: there is no vertex 2"),
            ("1 1 1", "3 0 1 -1", 13, "face 0: there is no vertex -1"),
            ("1 1 1", "2 0 1", 13, "face 0: it has too few vertices"),
        ] {
            let file = ply(
                format,
                &[
                    ("vertex", XYZ, &["0 0 0", vertex]),
                    ("face", INDICES, &[face]),
                ],
            );
            let said = refusal("m.ply", file);
            assert_has(&said, expected);
            assert_eq!(said.contains(&format!("m.ply:{line}:1")), format == "ascii");
        }
        let start = format!(
            "ply\nformat {format} 1.0\nelement none 4000000000\nelement vertex 4000000000\n"
        );
        let properties = "property float x\nproperty float y\nproperty float z\nend_header\n";
        assert_has(
            &refusal("m.ply", format!("{start}{properties}")),
            "after 0 of its 4000000000",
        );
        assert_has(
            &refusal("m.ply", format!("{start}property half x\nend_header\n")),
            "m.ply:5:1",
        );
        assert_has(
            &refusal("m.ply", format!("{start}end_header\n")),
            "has no `x`, `y` and `z`",
        );
        assert_has(&refusal("m.ply", start), "no whole PLY header");
    }
}

#[test]
fn a_cloud_is_thinned_where_it_is_dense() {
    // A dense patch, and a sparse row beside it.
    let dense = (0..10_000).map(|at| {
        format!(
            "{} {} 0",
            f64::from(at % 100) / 100.0,
            f64::from(at / 100) / 100.0
        )
    });
    let points: Vec<_> = dense.chain((2..12).map(|x| format!("{x} 0 0"))).collect();
    let points: Vec<_> = points.iter().map(String::as_str).collect();
    let folder = Folder::new();
    folder.write("scan.ply", ply(FORMATS[1], &[("vertex", XYZ, &points)]));
    for (limit, count) in [
        ("", 10_010),
        ("max_points: 200", 200),
        ("max_triangles: 300", 300),
    ] {
        let compiled = folder
            .compile(&format!("model \"scan.ply\" {{ {limit} }}"))
            .unwrap();
        let pose = Pose::new(&compiled, 0.0, &[]);
        let kept = pose.triangles(pose.sections.nodes);
        let sparse = kept.iter().filter(|[point, ..]| point.x > 1.5).count();
        assert_eq!(
            (kept.len(), sparse, warnings(&compiled)),
            (count, 10, String::new())
        );
    }
}

#[test]
fn a_vast_cloud_is_thinned_with_a_note() {
    let rows = (0..260_000).map(|at| format!("{} {} 0", at % 500, at / 500));
    let rows: Vec<_> = rows.collect();
    let rows: Vec<_> = rows.iter().map(String::as_str).collect();
    let compiled = open("m.ply", ply("ascii", &[("vertex", XYZ, &rows)])).unwrap();
    let meshes = compiled.pack().sections().meshes.iter();
    assert_eq!(
        meshes.map(|mesh| mesh.primitive_count).sum::<u32>(),
        250_000
    );
    assert_has(
        &warnings(&compiled),
        "has 260000 points, which are thinned to 250000",
    );
}
