//! `serve`.

use crate::{
    cli::{args::ServeArgs, context::Context},
    error::Result,
    web::{self, Security},
};

/// Serves the web app until the process is stopped.
pub fn run(context: &Context, args: ServeArgs) -> Result<()> {
    let security = match args.tls_cert.zip(args.tls_key) {
        Some((certificate, key)) => Security::Given { certificate, key },
        None if args.plain_http => Security::Plain,
        None if args.tls => Security::Generated,
        None => Security::Usual,
    };
    web::serve(context.open()?, &context.db, args.listen, &security, context.out.lang, |line| context.out.say(line))
}
