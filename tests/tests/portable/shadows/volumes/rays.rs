//! Seeded scenes against exact rays. A leak would show as a streak.

use glam::{DVec3, dvec3};
use rastrum_tests::caster::shadows::{Lamp, Prop, Set};
use rastrum_tests::compare::BLACK;
use rastrum_tests::random::{Random, for_seeds};
use rastrum_tests::sketch::{Mesh, Projection};

/// Each kind of light, from a place that it shines on the origin from.
const LAMPS_AT: [fn(DVec3) -> Lamp; 3] = [
    |at| Lamp::Sun((-at).into()),
    |at| Lamp::Bulb(at.into()),
    |at| Lamp::Spot(at.into(), 70.0),
];

/// The same triangles, each with its own normal, so that what faces away from the light is dark.
fn faceted(mesh: &Mesh) -> Mesh {
    let corners = mesh.triangles.as_flattened().iter();
    let triangles = (0..mesh.triangles.len()).map(|it| [0, 1, 2].map(|corner| 3 * it + corner));
    let mut mesh = Mesh::bare(
        corners.map(|&it| mesh.vertices[it].position),
        triangles.collect(),
    );
    for corners in mesh.vertices.chunks_mut(3) {
        let [a, b, c] = [0, 1, 2].map(|it| corners[it].position);
        let normal = (b - a).cross(c - a).normalize();
        corners.iter_mut().for_each(|corner| corner.normal = normal);
    }
    mesh
}

fn set_of(lamp: Lamp, props: impl IntoIterator<Item = Prop>, [eye, aim]: [DVec3; 2]) -> Set {
    let mut set = Set::new(
        lamp,
        Vec::from_iter([Prop::floor(14.0)].into_iter().chain(props)),
    );
    (set.size, set.camera.position, set.camera.look_at) = ([96, 72], eye, aim);
    set
}

/// A ring, a cube, a bead with holes and a sheet over a floor. Now and then one is mirrored.
fn tossed(random: &mut Random, lamp: fn(DVec3) -> Lamp) -> Set {
    let meshes = [
        Mesh::torus([10, 6]),
        Mesh::cube(),
        Mesh::bead([8, 4]),
        Mesh::floor(2.0, 1.0),
    ];
    let props = meshes.map(|mesh| {
        let position = random.vector(-2.0..2.0) * dvec3(1.0, 0.5, 1.0) + DVec3::Y * 1.8;
        let scale = random.vector(0.5..1.1) * dvec3(random.pick(&[1.0, 1.0, -1.0]), 1.0, 1.0);
        let prop = Prop::new(faceted(&mesh), position.into()).scaled(scale.into());
        prop.turned(random.vector(0.0..360.0).into())
    });
    let eye = random.vector(-1.0..1.0).with_y(0.7).normalize() * 9.0;
    let light = random.vector(-5.0..5.0).with_y(random.number(4.0..8.0));
    set_of(lamp(light), props, [eye, DVec3::Y])
}

/// Fails if a 50th of the pixels differ from their own rays, or two from all rays within two pixels.
/// One may, as a volume lies a little behind its caster. It gives the share of pixels in shadow.
#[track_caller]
fn assert_no_strays(set: &Set) -> f64 {
    const FINE: u32 = 3;
    let mut fine = set.clone();
    fine.size = set.size.map(|side| side * FINE);
    let (drawn, traced) = (set.drawn("volume"), fine.traced().0);
    let (mut differing, mut strays) = (0, Vec::new());
    for (x, y, pixel) in drawn.0.enumerate_pixels() {
        let [x, y] = [x, y].map(|at| at * FINE + FINE / 2);
        if [*pixel, traced[(x, y)]].contains(&BLACK) || *pixel == traced[(x, y)] {
            continue;
        }
        differing += 1;
        let around = |at: u32| at.saturating_sub(2 * FINE)..=at + 2 * FINE;
        let is_alike = |x, y| traced.get_pixel_checked(x, y) == Some(pixel);
        if !around(y).any(|y| around(x).any(|x| is_alike(x, y))) {
            strays.push((x / FINE, y / FINE));
        }
    }
    let pixels = drawn.0.pixels().len();
    assert!(strays.len() <= 1, "{strays:?}");
    assert!(differing * 50 <= pixels, "{differing} differ");
    drawn.dark_pixels() as f64 / pixels as f64
}

/// `change` makes a case of each tossed set. Together they must show shadows.
fn check(seeds: u64, change: impl Fn(&mut Set, &mut Random)) {
    let mut shadowed = 0.0;
    for_seeds(seeds, |random| {
        let lamp = random.pick(&LAMPS_AT);
        let mut set = tossed(random, lamp);
        change(&mut set, random);
        shadowed += assert_no_strays(&set);
    });
    assert!(shadowed / seeds as f64 > 0.01, "{shadowed} in {seeds}");
}

#[test]
fn every_kind_of_light_casts_where_rays_do() {
    check(24, |set, random| set.camera.fitted = random.one_in(2));
}

#[test]
fn parallel_views_see_the_same_also_along_the_light() {
    check(24, |set, random| {
        set.camera.projection = Projection::Orthographic(8.0);
        if random.one_in(2) {
            set.camera.look_at = DVec3::ZERO;
            set.lamp = random.pick(&LAMPS_AT)(set.camera.position * random.pick(&[0.5, 1.0]));
        }
    });
}

#[test]
fn the_camera_may_stand_anywhere_among_the_casters() {
    check(48, |set, random| {
        let camera = &mut set.camera;
        camera.position = random.vector(-3.0..3.0).with_y(random.number(0.3..3.0));
        camera.look_at = random.vector(-3.0..3.0).with_y(0.0);
        camera.projection = Projection::Perspective(random.pick(&[15.0, 50.0, 110.0]));
        (camera.near, camera.far, camera.fitted) = (0.05, random.pick(&[4.0, 30.0]), false);
    });
}

#[test]
fn a_light_may_hang_among_the_casters_or_at_the_eye() {
    check(24, |set, random| {
        let among = random.vector(-2.0..2.0) + DVec3::Y * 2.2;
        set.lamp = Lamp::Bulb(
            random
                .pick(&[set.camera.position, among, among, among])
                .into(),
        );
    });
}

#[test]
fn a_light_may_hang_in_the_hole_of_a_ring() {
    let ring = Prop::new(faceted(&Mesh::torus([12, 6])), [0.0, 1.0, 0.0]).turned([50.0, 0.0, 0.0]);
    for eye in [dvec3(3.0, 5.0, 6.0), dvec3(-1.0, 1.5, -3.0)] {
        let set = set_of(
            Lamp::Bulb([0.0, 1.0, 0.0]),
            [ring.clone()],
            [eye, DVec3::ZERO],
        );
        assert!(assert_no_strays(&set) > 0.05);
    }
}

#[test]
fn a_camera_in_a_shadow_sees_it_end() {
    for lamp in LAMPS_AT {
        let roof = Prop::block([3.2, 0.2, 3.2], [0.0, 3.0, 0.0]);
        let view = [dvec3(0.0, 1.0, 1.0), dvec3(0.0, 0.0, -2.0)];
        let shadowed = assert_no_strays(&set_of(lamp(dvec3(0.5, 12.0, 0.3)), [roof], view));
        assert!((0.3..0.7).contains(&shadowed), "{shadowed}");
    }
}

#[test]
fn a_closed_room_keeps_the_sun_out_and_a_bulb_in() {
    let mut inside_out = Mesh::cube();
    inside_out.triangles.iter_mut().for_each(|it| it.reverse());
    let stool = Prop::block([0.8; 3], [0.0, 1.0, -0.6]);
    let (outside, inside) = (dvec3(5.0, 6.0, 7.0), dvec3(0.5, 3.0, 1.2));
    let (bulb, sun) = (Lamp::Bulb([0.3, 2.0, 0.2]), Lamp::Sun([1.0, -2.0, -1.0]));
    for (walls, lamp, eye) in [
        (Mesh::cube(), bulb, outside),
        (Mesh::cube(), sun, inside),
        (faceted(&inside_out), bulb, inside),
        (faceted(&inside_out), sun, inside),
    ] {
        let room = Prop::new(walls, [0.0, 2.0, 0.0]).scaled([2.0; 3]);
        let set = set_of(lamp, [room, stool.clone()], [eye, dvec3(0.0, 1.0, -0.6)]);
        assert!(assert_no_strays(&set) > 0.01);
    }
}

#[test]
fn a_floor_shadows_what_lies_under_it() {
    for lamp in LAMPS_AT {
        let upper = Prop::floor(4.0).moved([0.0, 0.5, 0.0]);
        let view = [dvec3(5.0, 4.0, 4.0), DVec3::ZERO];
        assert!(assert_no_strays(&set_of(lamp(dvec3(-5.0, 4.0, -5.0)), [upper], view)) > 0.03);
    }
}
