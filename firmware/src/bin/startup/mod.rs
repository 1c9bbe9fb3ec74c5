//! What every player's binary does alike.

use bytemuck::Zeroable;
use core::mem::MaybeUninit;
use core::panic::PanicInfo;
use rastrum_firmware::player::{Board, Crash, Player, SecondCore, Setup};
use rastrum_firmware::wiring::Wiring;

/// The command finds this by its name, which is `WIRING_SYMBOL`, and fills it in.
// SAFETY: no other symbol has this name.
#[unsafe(no_mangle)]
static RASTRUM_WIRING: [u8; size_of::<Wiring>()] = Wiring::BLANK;

// SAFETY: these sections are RAM that keeps its content when the chip restarts.
#[cfg_attr(target_arch = "arm", unsafe(link_section = ".uninit.crash"))]
#[cfg_attr(target_arch = "riscv32", unsafe(link_section = ".rtc_fast.persistent"))]
static mut CRASH: MaybeUninit<Crash> = MaybeUninit::uninit();

/// The pins that have a handle, a bit for each.
#[derive(Default)]
pub struct TakenPins(u32);

impl TakenPins {
    /// Panics if the pin has one already, or is beyond those of the RP2040 and the RP2350A.
    pub fn take(&mut self, pin: u8) {
        assert!(pin < 30 && self.0 >> pin & 1 == 0);
        self.0 |= 1 << pin;
    }
}

/// Plays for ever. `map_pack` gives so many bytes of the flash, from where the pack starts.
pub fn play(
    board: impl Board,
    arena: &'static mut [u32],
    second_core: Option<&mut dyn SecondCore>,
    map_pack: fn(usize) -> &'static [u8],
) -> ! {
    // SAFETY: it is a static. The read is volatile, since the compiler saw only the blank.
    let wiring = Wiring::read(&unsafe { (&raw const RASTRUM_WIRING).read_volatile() });
    let Some(wiring) = &wiring else {
        // No pin is known to be safe to drive.
        loop {
            core::hint::spin_loop();
        }
    };
    let room = wiring.flash_bytes.saturating_sub(crate::CHIP.pack_offset());
    let setup = Setup {
        wiring,
        flash: map_pack(room.min(crate::CHIP.max_pack_bytes()) as usize),
        arena,
        second_core: second_core.map(|core| core as _),
        crash: replace_crash(Crash::zeroed()).genuine(),
    };
    let mut player = Player::start(board, setup);
    loop {
        player.next_frame();
    }
}

fn replace_crash(crash: Crash) -> Crash {
    let place = (&raw mut CRASH).cast::<Crash>();
    // SAFETY: any bits are a `Crash`, and the RAM holds some. No reference to it exists. Should
    // both cores panic at once, the note is garbled at worst.
    unsafe {
        let old = place.read_volatile();
        place.write_volatile(crash);
        old
    }
}

#[panic_handler]
fn restart_and_tell(panic: &PanicInfo<'_>) -> ! {
    if let Some(location) = panic.location() {
        replace_crash(Crash::at(location));
    }
    crate::restart()
}
