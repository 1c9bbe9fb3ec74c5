//! A sketch as a script, with its OBJ and PNG files.

use super::{Camera, Content, Material, Node, Projection, Sketch};
use crate::scene::{Asset, Scene};
use glam::DVec3;
use std::fmt::Debug;
use std::io::Cursor;

impl Sketch {
    /// Writes the script and its files, and compiles them.
    pub fn compile(&self) -> Scene {
        let [width, height] = self.size;
        let display = [
            format!("size: ({width}, {height})"),
            keyword("format", self.format),
        ];
        let mut script = block("display", display);
        script += &block("world", [color("ambient", self.ambient)]);
        script += &self.camera.to_script();
        for light in &self.lights {
            let direction = vector("direction", light.direction);
            script += &block(
                "directional_light",
                [direction, color("color", light.color)],
            );
        }
        let mut assets = Vec::new();
        for (index, mesh) in self.meshes.iter().enumerate() {
            assets.push((format!("mesh{index}.obj"), mesh.to_obj().into()));
        }
        for (index, material) in self.materials.iter().enumerate() {
            script += &material.to_script(index, &mut assets);
        }
        script.extend(self.nodes.iter().map(Node::to_script));
        Scene::with_assets(&script, &assets)
    }
}

impl Camera {
    /// The script's `camera` block.
    pub fn to_script(&self) -> String {
        let mut items = vec![
            vector("position", self.position),
            vector("look_at", self.look_at),
            vector("up", self.up),
            match self.projection {
                Projection::Perspective(fov) => format!("fov: {fov}"),
                Projection::Orthographic(height) => {
                    format!("projection: orthographic; height: {height}")
                }
            },
        ];
        if !self.fitted {
            items.push(format!("near: {}; far: {}", self.near, self.far));
        }
        block("camera", items)
    }
}

impl Material {
    fn to_script(&self, index: usize, assets: &mut Vec<Asset>) -> String {
        let mut script = String::new();
        let mut items = vec![
            color("color", self.color),
            color("specular", self.specular),
            format!("shininess: {}", self.shininess),
            color("emissive", self.emissive),
            keyword("shading", self.shading),
            keyword("draw", self.draw),
            keyword("cull", self.cull),
        ];
        if let Some(texture) = &self.texture {
            let mut png = Cursor::new(Vec::new());
            let written = texture.image.write_to(&mut png, image::ImageFormat::Png);
            written.expect("a PNG in memory");
            assets.push((format!("image{index}.png"), png.into_inner()));
            let sampling = [
                keyword("filter", texture.filter),
                keyword("mipmap", texture.mipmap),
            ];
            script += &block(
                &format!("texture image{index} \"image{index}.png\""),
                sampling,
            );
            items.push(format!("texture: image{index}"));
        }
        script + &block(&format!("material look{index}"), items)
    }
}

impl Node {
    fn to_script(&self) -> String {
        let drift = if self.animated { " + time" } else { "" };
        let moving = |name, DVec3 { x, y, z }| format!("{name}: ({x}{drift}, {y}, {z})");
        let mut items = vec![
            moving("scale", self.scale),
            moving("rotate", self.rotate),
            moving("position", self.position),
        ];
        let head = match &self.content {
            Content::Group(children) => {
                let children: String = children.iter().map(Self::to_script).collect();
                items.push(format!("\n{children}"));
                "group".to_owned()
            }
            Content::Model { mesh, material } => {
                items.push(format!("material: look{material}"));
                format!("model \"mesh{mesh}.obj\"")
            }
            Content::Line { ends, material } => {
                items.extend([vector("from", ends[0]), vector("to", ends[1])]);
                items.push(format!("material: look{material}"));
                "line".to_owned()
            }
        };
        block(&head, items)
    }
}

fn triple(DVec3 { x, y, z }: DVec3) -> String {
    format!("({x}, {y}, {z})")
}

fn block(head: &str, items: impl AsRef<[String]>) -> String {
    format!("{head} {{ {} }}\n", items.as_ref().join("; "))
}

fn vector(name: &str, value: DVec3) -> String {
    format!("{name}: {}", triple(value))
}

fn color(name: &str, value: DVec3) -> String {
    format!("{name}: rgb{}", triple(value))
}

fn keyword(name: &str, choice: impl Debug) -> String {
    format!("{name}: {choice:?}").to_lowercase()
}
