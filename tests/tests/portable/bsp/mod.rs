//! `visibility: bsp`, held against the picture that the depth buffer gives.

mod pictures;
mod refusals;

use rastrum_tests::scene::Scene;

const MATERIALS: &str = "
material red { color: #e04030; specular: 0.6 }
material green { color: #40c050; shading: flat }
material blue { color: #4060ff; cull: off }";

const TORI: &str = "
torus { material: red; segments: (40, 20) }
torus { segments: (40, 20); position: (0.7, 0.1, 0); rotate: (75, 10, 0) }";

/// A scene whose camera goes all around `content` in the first 12 seconds.
fn script(method: &str, lens: &str, content: &str) -> String {
    format!(
        "display {{ size: (160, 120); format: rgb888 }}
         world {{ visibility: {method}; ambient: 0.3 }}
         let rise = 70 * sin(time * 75 + 10)
         let eye = (cos(rise) * sin(time * 31), sin(rise), cos(rise) * cos(time * 31))
         camera {{ look_at: (0, 0, 0); {lens} }}
         point_light {{ position: (2, 3, 4) }}
         {MATERIALS}{content}"
    )
}

const PERSPECTIVE: &str = "position: eye * 5";

fn by_bsp(content: &str) -> Scene {
    Scene::new(&script("bsp", PERSPECTIVE, content))
}
