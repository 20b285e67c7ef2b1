//! A serial console for the Cortex-M4 board that QEMU calls `mps2-an386`. Type `ping`, `help`, or `rate`
//! and a number.
#![no_std]
#![no_main]

#[derive(Clone, Copy)]
enum Command {
    Ping,
    Rate,
    Version,
    Help,
}

obst::static_search_tree! {
    /// Every line comes here, so the table is code, with the commonest command near its root.
    #[tree(layout = unrolled, ignore_ascii_case, methods(get))]
    static COMMANDS: Map<&[u8], Command> = {
        b"ping" @ 90 => Command::Ping,
        b"rate" @ 8 => Command::Rate,
        b"version" => Command::Version,
        b"help" | b"?" => Command::Help,
    };

    /// Few lines come here, so the table is as small as it can be.
    #[tree(optimize = size, methods(floor))]
    static RATES: Map<u32, &str> = {
        1_200 => "1200", 9_600 => "9600", 19_200 => "19200", 57_600 => "57600", 115_200 => "115200",
    };
}

fn reply(line: &[u8]) -> &'static str {
    let mut words = line.split(|&byte| byte == b' ');
    match words.next().and_then(|name| COMMANDS.get(name)) {
        Some(Command::Ping) => "pong",
        Some(Command::Rate) => match words
            .next()
            .and_then(number)
            .and_then(|most| RATES.floor(most))
        {
            Some((_, rate)) => rate,
            None => "no rate is so low",
        },
        Some(Command::Version) => "1",
        Some(Command::Help) => "ping, rate NUMBER, version",
        None => "unknown command",
    }
}

fn number(digits: &[u8]) -> Option<u32> {
    digits.iter().try_fold(0_u32, |sum, digit| {
        let digit = digit.checked_sub(b'0').filter(|&digit| digit < 10)?;
        sum.checked_mul(10)?.checked_add(digit.into())
    })
}

#[cortex_m_rt::entry]
fn main() -> ! {
    uart::enable();
    loop {
        let (mut line, mut length) = ([0; 32], 0);
        let bytes = core::iter::repeat_with(uart::read).take_while(|byte| !b"\r\n".contains(byte));
        for byte in bytes {
            if let Some(place) = line.get_mut(length) {
                (*place, length) = (byte, length + 1);
            }
        }
        let reply = reply(line.get(..length).unwrap_or_default());
        reply.bytes().chain(*b"\r\n").for_each(uart::write);
    }
}

/// Nothing defines this function, so the program links only if it cannot panic.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    unsafe extern "C" {
        safe fn this_program_can_panic() -> !;
    }
    this_program_can_panic()
}

mod uart {
    const DATA: *mut u32 = 0x4000_4000 as _;
    const STATE: *mut u32 = 0x4000_4004 as _;
    const CONTROL: *mut u32 = 0x4000_4008 as _;
    const SENDING: u32 = 1;
    const RECEIVING: u32 = 2;

    pub fn enable() {
        // SAFETY: the board has this register.
        unsafe { CONTROL.write_volatile(SENDING | RECEIVING) }
    }

    pub fn read() -> u8 {
        // SAFETY: the board has these registers.
        unsafe {
            while STATE.read_volatile() & RECEIVING == 0 {}
            DATA.read_volatile() as u8
        }
    }

    pub fn write(byte: u8) {
        // SAFETY: the board has these registers.
        unsafe {
            while STATE.read_volatile() & SENDING != 0 {}
            DATA.write_volatile(byte.into());
        }
    }
}
