package main

import (
	"context"
	"net"
	"path/filepath"
	"testing"

	jobpb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/jobmanagement_v1"
	pipepb "github.com/apache/beam/sdks/v2/go/pkg/beam/model/pipeline_v1"
	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// jobServer takes a job and runs nothing. It reports the given states, and then ends its reports with an error or none.
type jobServer struct {
	jobpb.UnimplementedJobServiceServer
	jobpb.UnimplementedArtifactStagingServiceServer
	refusal, ending error
	states          []jobpb.JobState_Enum
	// complaint, if set, is reported first, as an error.
	complaint string
}

func (*jobServer) ReverseArtifactRetrievalService(s jobpb.ArtifactStagingService_ReverseArtifactRetrievalServiceServer) error {
	_, err := s.Recv()
	return err
}

func (s *jobServer) Run(context.Context, *jobpb.RunJobRequest) (*jobpb.RunJobResponse, error) {
	return &jobpb.RunJobResponse{JobId: "job-1"}, s.refusal
}

func (s *jobServer) GetMessageStream(_ *jobpb.JobMessagesRequest, stream jobpb.JobService_GetMessageStreamServer) error {
	if s.complaint != "" {
		message := &jobpb.JobMessage{MessageText: s.complaint, Importance: jobpb.JobMessage_JOB_MESSAGE_ERROR}
		news := &jobpb.JobMessagesResponse_MessageResponse{MessageResponse: message}
		if err := stream.Send(&jobpb.JobMessagesResponse{Response: news}); err != nil {
			return err
		}
	}
	for _, state := range s.states {
		news := &jobpb.JobMessagesResponse_StateResponse{StateResponse: &jobpb.JobStateEvent{State: state}}
		if err := stream.Send(&jobpb.JobMessagesResponse{Response: news}); err != nil {
			return err
		}
	}
	return s.ending
}

func (s *jobServer) GetJobMetrics(context.Context, *jobpb.GetJobMetricsRequest) (*jobpb.GetJobMetricsResponse, error) {
	return &jobpb.GetJobMetricsResponse{Metrics: &jobpb.MetricResults{}}, s.ending
}

// listening is a jobServer that knows its address.
type listening struct {
	*jobServer
	address string
}

func (l listening) Prepare(context.Context, *jobpb.PrepareJobRequest) (*jobpb.PrepareJobResponse, error) {
	return &jobpb.PrepareJobResponse{ArtifactStagingEndpoint: &pipepb.ApiServiceDescriptor{Url: l.address}}, nil
}

func (s *jobServer) start(t *testing.T) (address string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	server, service := grpc.NewServer(), listening{s, listener.Addr().String()}
	jobpb.RegisterJobServiceServer(server, service)
	jobpb.RegisterArtifactStagingServiceServer(server, service)
	go func() { _ = server.Serve(listener) }()
	t.Cleanup(server.Stop)
	return service.address
}

func TestAFolderStaysLockedWhileItsJobMayBeRunning(t *testing.T) {
	inFolderWithEssays(t, 3)
	dir, err := filepath.Abs(".")
	must(t, err)
	line := "annotate " + filepath.Join(dir, "essays.csv") + " -o " + filepath.Join(dir, "out")
	emend(t, line).expect(t, 0)
	before := contents(t, "out")
	lost, running := status.Error(codes.Unavailable, "connection reset"), []jobpb.JobState_Enum{jobpb.JobState_RUNNING}
	refused := status.Error(codes.InvalidArgument, "no such environment")
	failed := []jobpb.JobState_Enum{jobpb.JobState_FAILED}
	const inAStep = "RuntimeException: Plan[2]\n\tcaused by:\nDoFn[UID:4, Name: surveyFn] failed:\na.csv: no text column"
	for said, c := range map[string]struct {
		server *jobServer
		locked bool
	}{
		"connection reset":              {&jobServer{states: running, ending: lost}, true},
		"hung up":                       {&jobServer{states: running}, true},
		"failed to submit job":          {&jobServer{refusal: lost}, true},
		"no such environment":           {&jobServer{refusal: refused}, false},
		"job-1 failed":                  {&jobServer{states: failed}, false},
		"failed: a.csv: no text column": {&jobServer{states: failed, complaint: inAStep}, false},
		"without writing its manifest":  {&jobServer{states: []jobpb.JobState_Enum{jobpb.JobState_CANCELLED}}, false},
	} {
		emend(t, line+" --overwrite --runner flink --environment_type EXTERNAL --worker_binary essays.csv --endpoint "+
			c.server.start(t)).expect(t, 1, said)
		if c.locked {
			emend(t, line).expect(t, 2, "in use by another run", "the flink job emend-", "--unlock")
			emend(t, line+" --unlock").expect(t, 0)
		}
		sameFiles(t, contents(t, "out"), before)
	}
}
