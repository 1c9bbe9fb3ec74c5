//! Lends work to core 1, through the queues between the cores.

use crate::hal::multicore::{Multicore, Stack};
use crate::hal::pac;
use crate::hal::sio::{Sio, SioFifo};
use core::sync::atomic::{Ordering, fence};
use rastrum_firmware::player::SecondCore;

type Work<'a> = &'a mut (dyn FnMut() + Send);

/// 8 KiB, of which the renderer takes up to 5. The HAL guards its end.
static STACK: Stack<2048> = Stack::new();

pub struct Core1(SioFifo);

impl Core1 {
    /// None if it fails to start. Core 0 then draws the same pixels alone.
    pub fn start(psm: &mut pac::PSM, ppb: &mut pac::PPB, mut fifo: SioFifo) -> Option<Self> {
        let mut cores = Multicore::new(psm, ppb, &mut fifo);
        cores.cores()[1].spawn(STACK.take()?, || serve()).ok()?;
        Some(Self(fifo))
    }
}

impl SecondCore for Core1 {
    fn join(&mut self, mut there: Work<'_>, here: &mut dyn FnMut()) {
        let address = (&raw mut there).expose_provenance();
        fence(Ordering::SeqCst);
        self.0.write_blocking(address as u32);
        here();
        self.0.read_blocking();
        fence(Ordering::SeqCst);
    }
}

fn serve() -> ! {
    // SAFETY: only the queues are used, and each core has its own end of them.
    let mut fifo = Sio::new(unsafe { pac::SIO::steal() }).fifo;
    loop {
        let work = core::ptr::with_exposed_provenance_mut::<Work<'_>>(fifo.read_blocking() as _);
        fence(Ordering::SeqCst);
        // SAFETY: `join` sent this address, and neither uses the work nor returns until the
        // answer below. A panic never unwinds.
        unsafe { (*work)() };
        fence(Ordering::SeqCst);
        fifo.write_blocking(0);
    }
}
