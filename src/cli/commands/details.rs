//! `project`: the project's details and choices.

use crate::{
    cli::{
        args::{ProjectCommand, ProjectSetArgs},
        context::Context,
        terminal::Terminal,
    },
    error::Result,
    model::{Project, Text},
    workflow::{
        json,
        setup::project::{self, ProjectChanges},
    },
};

pub fn run(context: &Context, command: ProjectCommand) -> Result<()> {
    let out = &context.out;
    match command {
        ProjectCommand::Show { json } => {
            let project = context.open()?.read(|reader| reader.project())?;
            if json { out.json(&json::project(&project)) } else { show(out, &project) }
        }
        ProjectCommand::Set(args) => match set(context, args)? {
            Some(project) => {
                out.say(&t!("parties.project_set"));
                show(out, &project);
            }
            None => out.say(&t!("cli.nothing_new")),
        },
    }
    Ok(())
}

fn set(context: &Context, args: ProjectSetArgs) -> Result<Option<Project>> {
    let changes = ProjectChanges {
        name: args.name,
        contractor: args.contractor,
        supervisor: args.supervisor,
        contract: args.contract,
        spot_key_pct: args.spot_key_pct,
        spot_materials_pct: args.spot_materials_pct,
        hidden_work_photos: args.hidden_work_photos,
    };
    project::set(&context.open()?, &context.intent("project set", args.reason.as_deref())?, &changes)
}

fn show(out: &Terminal, project: &Project) {
    for [label, value] in project::describe(project) {
        out.indented(&Text::labelled(label, value));
    }
}
