//! How much of the sky a point sees.

use super::radiosity::{Hemisphere, Spot};
use super::world::World;
use glam::DVec3;
use std::sync::LazyLock;

static RAYS: LazyLock<Hemisphere> = LazyLock::new(|| Hemisphere::new(377));

/// The share of an even light from all around that nothing within `reach` keeps from a point.
pub fn openness(world: &World, face: usize, weights: DVec3, is_front: bool, reach: f64) -> f64 {
    let spot = Spot::new(world, face, weights, is_front).in_the_open(world);
    let tangent = spot.normal.any_orthonormal_vector();
    let rays = spot.lifted(world).rays(tangent, RAYS.all(), reach);
    rays.filter(|ray| !world.is_blocked(ray)).count() as f64 / RAYS.all().len() as f64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::light::radiosity::fixtures::{block, floor, matt, quad, under};
    use glam::dvec3;

    /// That of a floor at `x`, with `other` in the same world.
    fn on_floor(other: Vec<[DVec3; 3]>, x: f64, reach: f64) -> f64 {
        let world = World::of_triangles([floor(10.0), other].map(|it| (it, matt(0.5, 0.0))));
        let (face, weights) = under(&world, dvec3(x, 0.0, 0.3), DVec3::Y);
        openness(&world, face, weights, true, reach)
    }

    #[test]
    fn a_tall_wall_hides_half_of_the_sky_at_its_foot_and_under_it() {
        for x in [0.01, 0.0, -0.1] {
            let wall = block(dvec3(-1.0, 0.0, -99.0), dvec3(1.0, 99.0, 198.0));
            assert!((on_floor(wall, x, f64::INFINITY) - 0.5).abs() < 0.01, "{x}");
        }
    }

    #[test]
    fn a_long_wall_hides_what_the_closed_form_says() {
        let wall = quad(DVec3::Z * -99.0, DVec3::Y, DVec3::Z * 198.0);
        let expected = (1.0 + libm::sqrt(0.5)) / 2.0;
        assert!((on_floor(wall, 1.0, f64::INFINITY) - expected).abs() < 0.01);
    }

    #[test]
    fn a_ceiling_hides_only_what_is_within_reach() {
        for (reach, expected) in [(0.9, 1.0), (2.0, 0.25), (4.0, 0.0625)] {
            let ceiling = quad(dvec3(-9.0, 1.0, -9.0), DVec3::X * 18.0, DVec3::Z * 18.0);
            assert!((on_floor(ceiling, 0.0, reach) - expected).abs() < 0.005);
        }
    }
}
