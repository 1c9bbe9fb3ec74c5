//! Scripts, compiled and drawn as a user's program would do it.

use crate::random::OnFailure;
use embedded_graphics::pixelcolor::RgbColor;
use image::RgbImage;
use rastrum_core::{Band, Display, MemoryPlan, Number, Pack, Renderer};
use rastrum_dsl::{CompileError, Compiled, Compiler};

/// A file that a script names: its name and its content.
pub type Asset = (String, Vec<u8>);

/// A compiled script. It prints its source when a test fails.
pub struct Scene {
    _source: OnFailure,
    compiled: Compiled,
}

impl Scene {
    /// Compiles a script that must be valid and names no file.
    pub fn new(source: &str) -> Self {
        Self::with_assets(source, &[])
    }

    /// Compiles a script that must be valid and names one file, `model.obj`.
    pub fn with_model(source: &str, obj: &str) -> Self {
        let source = format!("{source}\n/* model.obj:\n{obj}*/\n");
        Self::with_assets(&source, &[("model.obj".into(), obj.into())])
    }

    /// Compiles a script that must be valid, in a folder that holds `assets`.
    pub fn with_assets(source: &str, assets: &[Asset]) -> Self {
        Self::compile(source, assets).unwrap_or_else(|error| {
            let diagnostics = error.diagnostics().iter();
            let report: String = diagnostics.map(|one| one.render(false)).collect();
            panic!("{report}\nin the script:\n{source}")
        })
    }

    /// Compiles a script that may be refused, in a folder that holds `assets`.
    pub fn compile(source: &str, assets: &[Asset]) -> Result<Self, CompileError> {
        let _source = OnFailure(format!("in the script:\n{source}"));
        let folder = tempfile::tempdir().expect("a temporary folder");
        for (name, content) in assets {
            std::fs::write(folder.path().join(name), content).expect("a temporary file");
        }
        let compiled = Compiler::new().compile_source("test.scene", source, folder.path())?;
        Ok(Self { _source, compiled })
    }

    /// The pack's bytes.
    pub fn bytes(&self) -> &[u8] {
        self.compiled.bytes()
    }

    /// The pack.
    pub fn pack(&self) -> Pack<'_> {
        self.compiled.pack()
    }

    /// The frame at time zero.
    pub fn picture(&self) -> RgbImage {
        self.picture_at(Moment::default())
    }

    /// The frame at `moment`, drawn as one band with a full cache.
    pub fn picture_at(&self, moment: Moment) -> RgbImage {
        let pack = self.pack();
        let plan = MemoryPlan::for_rows(&pack, pack.display().height);
        draw(pack, plan, moment)
    }

    /// Lends a renderer whose bands have `band_rows` rows.
    pub fn with_renderer(&self, band_rows: u16, work: impl FnOnce(&mut Renderer)) {
        let plan = MemoryPlan::for_rows(&self.pack(), band_rows);
        let mut memory = dirty_memory(plan);
        work(&mut Renderer::with_plan(self.pack(), plan, &mut memory).expect("the plan's memory"));
    }

    /// Visits the bands of the frame at time zero.
    pub fn for_each_band(&self, band_rows: u16, mut visit: impl FnMut(Band)) {
        self.with_renderer(band_rows, |renderer| {
            let mut bands = renderer.bands(Number::ZERO);
            while let Some(band) = bands.next_band() {
                visit(band);
            }
        });
    }
}

/// What a frame depends on besides its pack.
#[derive(Clone, Copy, Debug, Default)]
pub struct Moment<'a> {
    /// Seconds since the start.
    pub time: Number,
    /// The values of the first parameters.
    pub params: &'a [Number],
}

impl Moment<'_> {
    /// A time in seconds, with the parameters at their defaults.
    pub fn at(seconds: f64) -> Self {
        let time = Number::from_num(seconds);
        Self { time, params: &[] }
    }
}

/// Memory for `plan`. It is not zeroed, since a caller's need not be.
pub fn dirty_memory(plan: MemoryPlan) -> Vec<u32> {
    vec![0xa5c3_5a3c; plan.words()]
}

/// Draws a frame with exactly the memory that `plan` asks for.
pub fn draw(pack: Pack, plan: MemoryPlan, moment: Moment) -> RgbImage {
    let mut memory = dirty_memory(plan);
    let mut renderer = Renderer::with_plan(pack, plan, &mut memory).expect("the plan's memory");
    for (index, &value) in moment.params.iter().enumerate() {
        renderer.set_param(index, value);
    }
    next_frame(&mut renderer, moment.time)
}

/// Collects the bands of a frame.
pub fn next_frame(renderer: &mut Renderer, time: Number) -> RgbImage {
    let Display { width, height, .. } = renderer.pack().display();
    let mut channels = Vec::with_capacity(usize::from(width) * usize::from(height) * 3);
    let mut next_row = 0;
    let mut bands = renderer.bands(time);
    while let Some(band) = bands.next_band() {
        assert_eq!(band.rows().start, next_row, "bands must follow each other");
        next_row = band.rows().end;
        for color in band.colors() {
            channels.extend([color.r(), color.g(), color.b()]);
        }
    }
    assert_eq!(next_row, height, "bands must end at the last row");
    RgbImage::from_raw(width.into(), height.into(), channels).expect("a colour for each pixel")
}
