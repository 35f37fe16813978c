"""A stress system made of Odil, which shares no code with EcgPacs. It prints what it is answered.

odil_device.py PORT step FILE      reports a step that made FILE, from its start to its completion
odil_device.py PORT commit FILE... asks for a commitment, and takes the result on the same association
"""
import sys

import odil
import pydicom

MPPS = "1.2.840.10008.3.1.2.3.3"
COMMITMENT = "1.2.840.10008.1.20.1"
N_EVENT_REPORT_RSP, N_SET, N_ACTION, N_CREATE = 0x8100, 0x0120, 0x0130, 0x0140


def dataset(**values):
    result = odil.DataSet()
    for keyword, value in values.items():
        result.add(getattr(odil.registry, keyword), value if isinstance(value, list) else [value])
    return result


def reference(ecg):
    return dataset(ReferencedSOPClassUID=str(ecg.SOPClassUID), ReferencedSOPInstanceUID=str(ecg.SOPInstanceUID))


def associate(port, sop_class):
    context = odil.AssociationParameters.PresentationContext
    association = odil.Association()
    association.set_peer_host("127.0.0.1")
    association.set_peer_port(port)
    association.update_parameters().set_calling_ae_title("CART").set_called_ae_title("ECGPACS") \
        .set_presentation_contexts([context(1, sop_class, [odil.registry.ImplicitVRLittleEndian], context.Role.SCU)])
    association.associate()
    return association


def request(association, sop_class, content, **fields):
    command = dataset(MessageID=association.next_message_id(), **fields)
    association.send_message(odil.messages.Message(command, content), sop_class)
    response = association.receive_message().get_command_set()
    print(f"{response.as_int(odil.registry.Status)[0]:04X}")
    return response


def step(port, ecg):
    association = associate(port, MPPS)
    scheduled = dataset(StudyInstanceUID=str(ecg.StudyInstanceUID), AccessionNumber=ecg.AccessionNumber)
    begun = dataset(
        PatientID=ecg.PatientID, Modality="ECG", PerformedProcedureStepStatus="IN PROGRESS",
        ScheduledStepAttributesSequence=scheduled)
    created = request(association, MPPS, begun, CommandField=N_CREATE, AffectedSOPClassUID=MPPS)
    uid = created.as_string(odil.registry.AffectedSOPInstanceUID)[0].rstrip(b"\0")
    series = dataset(ReferencedNonImageCompositeSOPInstanceSequence=reference(ecg))
    ended = dataset(PerformedProcedureStepStatus="COMPLETED", PerformedSeriesSequence=series)
    for _ in range(2):
        request(association, MPPS, ended, CommandField=N_SET, RequestedSOPClassUID=MPPS, RequestedSOPInstanceUID=uid)
    association.release()


def commit(port, ecgs):
    association = associate(port, COMMITMENT)
    wanted = dataset(TransactionUID="1.2.3", ReferencedSOPSequence=[reference(ecg) for ecg in ecgs])
    request(
        association, COMMITMENT, wanted, CommandField=N_ACTION, ActionTypeID=1,
        RequestedSOPClassUID=COMMITMENT, RequestedSOPInstanceUID=COMMITMENT + ".1")
    report = association.receive_message()
    command, result = report.get_command_set(), report.get_data_set()
    print("event", command.as_int(odil.registry.EventTypeID)[0])
    for item in result.as_data_set(odil.registry.ReferencedSOPSequence):
        print("committed", item.as_string(odil.registry.ReferencedSOPInstanceUID)[0].rstrip(b"\0").decode())
    for item in result.as_data_set(odil.registry.FailedSOPSequence):
        print(f"failed {item.as_int(odil.registry.FailureReason)[0]:04X}")
    response = dataset(
        CommandField=N_EVENT_REPORT_RSP, Status=0, AffectedSOPClassUID=COMMITMENT,
        MessageIDBeingRespondedTo=command.as_int(odil.registry.MessageID)[0])
    association.send_message(odil.messages.Message(response), COMMITMENT)
    association.release()


files = [pydicom.dcmread(path) for path in sys.argv[3:]]
if sys.argv[2] == "step":
    step(int(sys.argv[1]), files[0])
else:
    commit(int(sys.argv[1]), files)
