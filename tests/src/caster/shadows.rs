//! Scenes of a few solids and one light, whose shadows are both drawn and found by exact rays.

use crate::scene::{Asset, Scene};
use crate::sketch::{Camera, Mesh, Projection, Vertex};
use glam::{DAffine3, DMat3, DVec3, EulerRot, dvec2, dvec3};
use image::{Rgb, RgbImage};
use std::f64::consts::{PI, TAU};

/// A mesh in its place.
#[derive(Clone)]
pub struct Prop {
    mesh: Mesh,
    scale: DVec3,
    rotate: DVec3,
    position: DVec3,
    /// Whether it casts shadows.
    pub casts: bool,
    /// Whether shadows fall on it.
    pub receives: bool,
}

impl Prop {
    /// `mesh`, around `position`.
    pub fn new(mesh: Mesh, position: [f64; 3]) -> Self {
        Self {
            mesh,
            scale: DVec3::ONE,
            rotate: DVec3::ZERO,
            position: position.into(),
            casts: true,
            receives: true,
        }
    }

    /// A square at the height of zero.
    pub fn floor(side: f64) -> Self {
        Self::new(Mesh::floor(side, 1.0), [0.0; 3])
    }

    /// A closed sphere.
    pub fn ball(radius: f64, position: [f64; 3]) -> Self {
        let mut mesh = Mesh::default().with_patch([48, 24], |uv| {
            let (around, up) = (uv.x.fract() * TAU, (uv.y - 0.5) * PI);
            let ring = if uv.y.fract() == 0.0 { 0.0 } else { up.cos() };
            let normal = dvec3(ring * around.sin(), up.sin(), ring * around.cos());
            (normal * radius, normal)
        });
        let vertices = &mesh.vertices;
        mesh.triangles.retain(|corners| {
            let [a, b, c] = corners.map(|index| vertices[index].position);
            a != b && b != c && c != a
        });
        Self::new(mesh, position)
    }

    /// A box.
    pub fn block(size: [f64; 3], position: [f64; 3]) -> Self {
        Self::new(Mesh::cube(), position).scaled(size.map(|side| side / 1.6))
    }

    /// The same with `other` in its mesh, which is then not convex.
    pub fn joined(mut self, other: &Self) -> Self {
        let (first, place) = (
            self.mesh.vertices.len(),
            self.place().inverse() * other.place(),
        );
        let turn = place.matrix3.inverse().transpose();
        (self.mesh.vertices).extend(other.mesh.vertices.iter().map(|vertex| Vertex {
            position: place.transform_point3(vertex.position),
            normal: (turn * vertex.normal).normalize(),
            ..*vertex
        }));
        let triangles = other.mesh.triangles.iter();
        (self.mesh.triangles).extend(triangles.map(|it| it.map(|index| first + index)));
        self
    }

    /// The same, moved by `step`.
    pub fn moved(mut self, step: [f64; 3]) -> Self {
        self.position += DVec3::from(step);
        self
    }

    /// The same, scaled along each axis.
    pub fn scaled(mut self, factors: [f64; 3]) -> Self {
        self.scale *= DVec3::from(factors);
        self
    }

    /// The same, turned by these degrees about x, y and z.
    pub fn turned(mut self, degrees: [f64; 3]) -> Self {
        self.rotate = degrees.into();
        self
    }

    fn place(&self) -> DAffine3 {
        let [x, y, z] = self.rotate.to_array().map(f64::to_radians);
        let linear = DMat3::from_euler(EulerRot::ZYX, z, y, x) * DMat3::from_diagonal(self.scale);
        DAffine3::from_mat3_translation(linear, self.position)
    }

    /// Its triangles in the world, counter-clockwise from the front.
    fn triangles(&self) -> Vec<[DVec3; 3]> {
        let place = self.place();
        let point = |index: usize| place.transform_point3(self.mesh.vertices[index].position);
        let is_mirrored = place.matrix3.determinant() < 0.0;
        let placed = |&[a, b, c]: &[usize; 3]| if is_mirrored { [a, c, b] } else { [a, b, c] };
        (self.mesh.triangles.iter())
            .map(|corners| placed(corners).map(point))
            .collect()
    }
}

/// The light of a [`Set`].
#[derive(Clone, Copy, Debug)]
pub enum Lamp {
    /// A directional light that travels this way.
    Sun([f64; 3]),
    /// A point light at this place.
    Bulb([f64; 3]),
    /// A spot light at this place, aimed at the origin, with this cutoff.
    Spot([f64; 3], f64),
}

/// Props, a light and a camera.
#[derive(Clone)]
pub struct Set {
    /// The display's width and height.
    pub size: [u32; 2],
    /// In perspective or orthographic.
    pub camera: Camera,
    /// The light.
    pub lamp: Lamp,
    /// What is drawn.
    pub props: Vec<Prop>,
    /// The script has every length times this.
    pub unit: f64,
    /// What the script has for `antialias`.
    pub antialias: &'static str,
}

impl Set {
    /// The camera looks at the origin from above and in front.
    pub fn new(lamp: Lamp, props: impl Into<Vec<Prop>>) -> Self {
        Self {
            size: [240, 180],
            camera: Camera {
                position: dvec3(1.0, 5.0, 7.0),
                look_at: DVec3::ZERO,
                up: DVec3::Y,
                projection: Projection::Perspective(45.0),
                near: 1.0,
                far: 100.0,
                fitted: true,
            },
            lamp,
            props: props.into(),
            unit: 1.0,
            antialias: "off",
        }
    }

    /// The light is red, and has `shadows: {method}`. The ambient light is blue.
    pub fn compile(&self, method: &str) -> Scene {
        let triple = |v: DVec3| format!("({}, {}, {})", v.x, v.y, v.z);
        let place = |position: [f64; 3]| triple(DVec3::from(position) * self.unit);
        let light = match self.lamp {
            Lamp::Sun(way) => format!("directional_light {{ direction: {}", triple(way.into())),
            Lamp::Bulb(position) => format!("point_light {{ position: {}", place(position)),
            Lamp::Spot(position, cutoff) => format!(
                "spot_light {{ position: {}; direction: {}; cutoff: {cutoff}",
                place(position),
                triple(-DVec3::from(position))
            ),
        };
        let ([width, height], mut camera) = (self.size, self.camera);
        (camera.position, camera.look_at) =
            (camera.position * self.unit, camera.look_at * self.unit);
        (camera.near, camera.far) = (camera.near * self.unit, camera.far * self.unit);
        if let Projection::Orthographic(tall) = &mut camera.projection {
            *tall *= self.unit;
        }
        let mut script = format!(
            "display {{ size: ({width}, {height}); format: rgb888 }}
             world {{ ambient: rgb(0, 0, 0.5); antialias: {} }}
             material matt {{ shading: phong }}
             {light}; color: rgb(1, 0, 0); shadows: {method} }}\n{}",
            self.antialias,
            camera.to_script()
        );
        let mut assets = Vec::<Asset>::new();
        for (index, prop) in self.props.iter().enumerate() {
            script += &format!(
                "model \"{index}.obj\" {{ material: matt; scale: {}; rotate: {}; position: {}
                   casts_shadows: {}; receives_shadows: {} }}\n",
                triple(prop.scale * self.unit),
                triple(prop.rotate),
                place(prop.position.into()),
                prop.casts,
                prop.receives
            );
            assets.push((format!("{index}.obj"), prop.mesh.to_obj().into()));
        }
        Scene::with_assets(&script, &assets)
    }

    /// The shadows that `method` draws.
    pub fn drawn(&self, method: &str) -> Shade {
        let (plain, shaded) = (
            self.compile("off").picture(),
            self.compile(method).picture(),
        );
        Shade::of(&plain, |x, y| shaded[(x, y)][0] <= plain[(x, y)][0] / 2)
    }

    /// The shadows that rays find.
    pub fn traced(&self) -> Shade {
        let patches = Vec::from_iter(self.props.iter().flat_map(|prop| {
            let triangles = prop.triangles();
            Vec::from_iter(triangles.chunks(12).map(|some| Patch::new(prop, some)))
        }));
        Shade::of(&self.compile("off").picture(), |x, y| {
            let (eye, way) = self.ray(x, y);
            let hits = patches.iter().flat_map(|patch| {
                let fronts = patch.hits(eye, way).filter(|&(_, is_front)| is_front);
                fronts.map(|(along, _)| (along, patch.prop))
            });
            let Some((along, prop)) = hits.min_by(|a, b| a.0.total_cmp(&b.0)) else {
                return false;
            };
            let point = eye + way * along;
            let (to_light, end) = match self.lamp {
                Lamp::Sun(way) => (-DVec3::from(way), f64::INFINITY),
                Lamp::Bulb(at) | Lamp::Spot(at, _) => (DVec3::from(at) - point, 1.0),
            };
            let casters = patches.iter().filter(|patch| patch.prop.casts);
            let mut blockers = casters.flat_map(|patch| patch.hits(point, to_light));
            prop.receives && blockers.any(|(along, _)| along < end)
        })
    }

    /// The start and the direction of the ray through a pixel's centre.
    fn ray(&self, x: u32, y: u32) -> (DVec3, DVec3) {
        let ([width, height], axes) = (self.size.map(f64::from), self.camera.axes());
        let place = dvec2(x.into(), y.into()) + 0.5 - dvec2(width, height) / 2.0;
        let aside = (axes.x_axis * place.x - axes.y_axis * place.y) / height;
        match self.camera.projection {
            Projection::Perspective(fov) => {
                let spread = 2.0 * (fov / 2.0).to_radians().tan();
                (self.camera.position, aside * spread - axes.z_axis)
            }
            Projection::Orthographic(tall) => (self.camera.position + aside * tall, -axes.z_axis),
            _ => panic!("rays are in perspective or orthographic"),
        }
    }
}

/// A few triangles in a ball.
struct Patch<'a> {
    prop: &'a Prop,
    triangles: Vec<[DVec3; 3]>,
    center: DVec3,
    radius: f64,
}

impl<'a> Patch<'a> {
    fn new(prop: &'a Prop, triangles: &[[DVec3; 3]]) -> Self {
        let points = triangles.as_flattened();
        let center = points.iter().sum::<DVec3>() / points.len() as f64;
        Self {
            prop,
            triangles: triangles.to_vec(),
            center,
            radius: (points.iter().map(|point| point.distance(center))).fold(0.0, f64::max),
        }
    }

    /// How many times `way` it is from `start` to each triangle ahead, and whether to its front.
    fn hits(&self, start: DVec3, way: DVec3) -> impl Iterator<Item = (f64, bool)> {
        let miss = (self.center - start).cross(way).length_squared();
        let is_near = miss <= self.radius * self.radius * way.length_squared();
        let candidates = if is_near { &self.triangles[..] } else { &[] };
        candidates.iter().filter_map(move |&[a, b, c]| {
            let sides = DMat3::from_cols(b - a, c - a, -way);
            let volume = sides.determinant();
            let shares = (volume != 0.0).then(|| sides.inverse() * (start - a))?;
            let is_inside = shares.x >= 0.0 && shares.y >= 0.0 && shares.x + shares.y <= 1.0;
            (is_inside && shares.z > 1e-9).then_some((shares.z, volume > 0.0))
        })
    }
}

/// For each pixel that the light would brighten, whether it lies in shadow.
pub struct Shade(pub RgbImage);

impl Shade {
    /// A pixel in shadow.
    pub const DARK: Rgb<u8> = Rgb([40, 40, 160]);
    /// A pixel in the light. Those that it would not brighten are black.
    pub const LIT: Rgb<u8> = Rgb([255, 240, 200]);

    /// A tenth of the light: what loses less shows no shadow to speak of.
    const FAINT: u8 = 25;

    fn of(plain: &RgbImage, is_dark: impl Fn(u32, u32) -> bool) -> Self {
        let pixel = |x, y| match plain[(x, y)][0] {
            ..=Self::FAINT => Rgb([0; 3]),
            _ if is_dark(x, y) => Self::DARK,
            _ => Self::LIT,
        };
        Self(RgbImage::from_fn(plain.width(), plain.height(), pixel))
    }

    /// How many pixels lie in shadow.
    pub fn dark_pixels(&self) -> usize {
        self.0.pixels().filter(|&&it| it == Self::DARK).count()
    }
}
