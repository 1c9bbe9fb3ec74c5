//! Filters, wrapping and environment maps.

use super::*;

/// For each way of sampling, declares a test on small triangles and one on large ones.
macro_rules! texture_tests {
    ($($name:ident: $filter:ident, $mipmap:ident;)*) => {$(
        mod $name {
            use super::*;

            #[test]
            fn on_meshes() {
                check(TEXTURED, |sketch, random| {
                    mix_shading(sketch, random);
                    sketch.paper(random, Filter::$filter, Mipmap::$mipmap);
                });
            }

            #[test]
            fn on_a_floor_in_steep_perspective() {
                check(TEXTURED, |sketch, random| {
                    mix_shading(sketch, random);
                    sketch.paper(random, Filter::$filter, Mipmap::$mipmap);
                    sketch.lay_floor(random, 24.0, 4.0);
                });
            }
        }
    )*};
}

texture_tests! {
    nearest_texture: Nearest, Off;
    bilinear_texture: Bilinear, Off;
    mipmapped_nearest_texture: Nearest, Nearest;
    mipmapped_bilinear_texture: Bilinear, Nearest;
    nearest_texture_between_levels: Nearest, Linear;
    trilinear_texture: Bilinear, Linear;
}

#[test]
fn textures_cut_by_the_camera() {
    check(TEXTURED, |sketch, random| {
        sketch.paper(random, Filter::Nearest, Mipmap::Off);
        sketch.close_in(random);
        sketch.restyle(|material| material.cull = Cull::Off);
    });
}

#[test]
fn orthographic_textures() {
    check(TEXTURED, |sketch, random| {
        sketch.paper(random, Filter::Nearest, Mipmap::Off);
        sketch.camera.projection = Projection::Orthographic(4.0);
    });
}

#[test]
fn a_trilinear_floor_from_under_the_camera_to_the_horizon() {
    check(
        Standard(Likeness::new(0.95, 16), 25_000),
        |sketch, random| {
            sketch.paper(random, Filter::Bilinear, Mipmap::Linear);
            sketch.lay_floor(random, 2000.0, 500.0);
            sketch.camera.look_at.y = sketch.camera.position.y - 1.5;
            sketch.camera.projection = Projection::Perspective(80.0);
        },
    );
}

#[test]
fn each_wrap_mode() {
    for &filter in Filter::ALL {
        check_each(TEXTURED, Wrap::ALL, |sketch, random, wrap| {
            let mipmap = random.pick(Mipmap::ALL);
            sketch.paper(random, filter, mipmap);
            sketch.retexture(|texture| {
                (texture.wrap, texture.border_color) = (wrap, random.vector(0.2..1.0));
            });
            for mesh in &mut sketch.meshes {
                mesh.remap(|vertex| vertex.uv * 2.0 - 0.5);
            }
        });
    }
}

#[test]
fn animated_uv_offset() {
    check_each(
        TEXTURED,
        &[Wrap::Repeat, Wrap::Mirror],
        |sketch, random, wrap| {
            sketch.paper(random, Filter::Nearest, Mipmap::Off);
            sketch.retexture(|texture| texture.wrap = wrap);
            sketch.restyle(|material| material.uv_offset = random.vector(-50.0..50.0).truncate());
            animate(sketch);
        },
    );
}

fn mirror(sketch: &mut Sketch, random: &mut Random, environment: fn(&mut Random) -> Environment) {
    mix_shading(sketch, random);
    if random.one_in(2) {
        sketch.paper(random, Filter::Bilinear, Mipmap::Off);
    }
    sketch.restyle(|material| {
        material.environment = Some((environment(random), random.pick(&[1.0, 0.7, 0.4])));
    });
    sketch.nodes[random.index(3)].scale = dvec3(-1.2, 0.7, 1.0);
    sketch.animated = random.one_in(2);
}

#[test]
fn sphere_map() {
    check(TEXTURED, |sketch, random| {
        mirror(sketch, random, |random| {
            Environment::Sphere(Texture::new(images::tiles(random)))
        });
    });
}

#[test]
fn cube_map() {
    check(TEXTURED, |sketch, random| {
        mirror(sketch, random, |random| {
            Environment::Cube(images::cube_map(random))
        });
    });
}
